"""``tapian authority`` and ``tapian match``."""

import argparse

from tapian.authority.added import Authority, add_authority, authorities
from tapian.authority.entities import EntityKind
from tapian.authority.linking import match, remove_authority
from tapian.authority.stone_lists import list_file
from tapian.cli.console import conclude, plural, printable, published, say, suggest
from tapian.cli.effort import working
from tapian.cli.opening import checked_site
from tapian.site.site import Site

_STATES = ("linked", "for review", "without a candidate")


def _holdings(authority: Authority) -> str:
    return f"a service for {authority.kind}s" if authority.service else plural(authority.entities, authority.kind)


def add(arguments: argparse.Namespace) -> int:
    site = Site(arguments.site)
    flags = {name: getattr(arguments, name) for name in ("kind", "uri_template", "licence")}
    authority = add_authority(site, arguments.name, arguments.origin, **flags, service_type=arguments.type)
    say(f"Added {authority.name}: {_holdings(authority)}, from {authority.origin}.", "bold")
    for remark in authority.remarks:
        say(printable(remark))
    if authority.kind is EntityKind.STONE:
        say(f"They are entries of this site's register now, in {list_file(site.folder, authority.name)}.")
    elif not authority.licence:
        say("Its links will name no licence; add it again with --licence to give one.")
    if authority.service and not authority.service.properties:
        say("Tapian knows no way to ask this service for dates or places, so its candidates will all go to review.")
    suggest(["match"], site.folder)
    return 0


def show(arguments: argparse.Namespace) -> int:
    found = authorities(Site(arguments.site))
    for each in found:
        print("\t".join(map(printable, (each.name, _holdings(each), each.layout, each.origin, each.licence))))
    if not found:
        say("No authority is added yet.")
    return 0


def remove(arguments: argparse.Namespace) -> int:
    with working(arguments) as effort:
        outcome = remove_authority(checked_site(arguments.site), arguments.name, effort)
    lines = [f"Removed {arguments.name}, and withdrew {plural(outcome.withdrawn, 'automatic link')}."]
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
    lines = [
        f"{name}: {', '.join(f'{counts[state]:,} {state}' for state in _STATES)}."
        for name, counts in outcome.counts.items()
    ]
    lines += [f"{plural(outcome.added, 'new link')}, {outcome.withdrawn:,} withdrawn.", published(outcome.report)]
    status = conclude(outcome.report, arguments, *lines)
    if not authorities(site):
        say("No authority is added, so only URIs in the records were linked. See `tapian authority add --help`.")
    elif any(counts["for review"] for counts in outcome.counts.values()):
        suggest(["review", "export", "review.xlsx"], site.folder)
    return status
