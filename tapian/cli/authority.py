"""``tapian authority`` and ``tapian match``."""

import argparse
from collections.abc import Mapping

from tapian.authority.added import Authority, add_authority, authorities
from tapian.authority.entities import EntityKind
from tapian.authority.linking import match, remove_authority
from tapian.authority.stone_lists import list_file
from tapian.cli.console import conclude, printable, published, say, suggest
from tapian.cli.effort import working
from tapian.cli.language import shown
from tapian.cli.opening import checked_site
from tapian.site.site import Site
from tapian.translation import Message


def _holdings(authority: Authority) -> str:
    if authority.service:
        kinds = {
            EntityKind.PERSON: Message("persons"),
            EntityKind.PLACE: Message("places"),
            EntityKind.STONE: Message("stones"),
        }
        return Message("a service for {kinds}", kinds=kinds[authority.kind])
    counts = {
        EntityKind.PERSON: Message("{count:,} person(s)"),
        EntityKind.PLACE: Message("{count:,} place(s)"),
        EntityKind.STONE: Message("{count:,} stone(s)"),
    }
    return counts[authority.kind].format(count=authority.entities)


def _tally(name: str, counts: Mapping[str, int]) -> str:
    return Message(
        "{name}: {linked:,} linked, {open:,} for review, {unmatched:,} without a candidate.",
        name=name,
        linked=counts["linked"],
        open=counts["for review"],
        unmatched=counts["without a candidate"],
    )


def add(arguments: argparse.Namespace) -> int:
    site = Site(arguments.site)
    flags = {name: getattr(arguments, name) for name in ("kind", "uri_template", "licence")}
    authority = add_authority(site, arguments.name, arguments.origin, **flags, service_type=arguments.type)
    say(
        Message(
            "Added {name}: {holdings}, from {origin}.",
            name=authority.name,
            holdings=_holdings(authority),
            origin=authority.origin,
        ),
        "bold",
    )
    for remark in authority.remarks:
        say(remark)
    if authority.kind is EntityKind.STONE:
        say(
            Message(
                "They are entries of this site's register now, in {file}.",
                file=list_file(site.folder, authority.name),
            )
        )
    elif not authority.licence:
        say(Message("Its links will name no licence; add it again with --licence to give one."))
    if authority.service and not authority.service.properties:
        say(
            Message(
                "Tapian knows no way to ask this service for dates or places, so its candidates will all go to review."
            )
        )
    suggest(["match"], site.folder)
    return 0


def show(arguments: argparse.Namespace) -> int:
    found = authorities(Site(arguments.site))
    for each in found:
        print("\t".join(map(printable, (each.name, shown(_holdings(each)), each.layout, each.origin, each.licence))))
    if not found:
        say(Message("No authority is added yet."))
    return 0


def remove(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        outcome = remove_authority(checked_site(arguments.site), arguments.name, effort)
    lines = [
        Message(
            "Removed {name}, and withdrew {count:,} automatic link(s).", name=arguments.name, count=outcome.withdrawn
        )
    ]
    return conclude(
        outcome.report,
        arguments,
        *lines,
        *([published(outcome.report)] if outcome.withdrawn or outcome.report.release else []),
    )


def run_match(arguments: argparse.Namespace) -> int:
    site = checked_site(arguments.site)
    with working(arguments) as effort:
        outcome = match(site, effort)
    lines = [_tally(name, counts) for name, counts in outcome.counts.items()]
    lines += [
        Message("{count:,} new link(s), {withdrawn:,} withdrawn.", count=outcome.added, withdrawn=outcome.withdrawn),
        published(outcome.report),
    ]
    status = conclude(outcome.report, arguments, *lines)
    if not authorities(site):
        say(
            Message(
                "No authority is added, so only URIs in the records were linked. See `tapian authority add --help`."
            )
        )
    elif any(counts["for review"] for counts in outcome.counts.values()):
        suggest(["review", "export", "review.xlsx"], site.folder)
    return status
