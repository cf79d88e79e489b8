"""``tapian export``: a release's dumps for the service, or the whole release in one format or model."""

import argparse
from collections.abc import Iterator

from tapian.cli.console import say
from tapian.cli.output import format_named_by, writing
from tapian.cli.readiness import say_shortfalls
from tapian.errors import TapianError
from tapian.harvest import dump_sets
from tapian.harvest.bulk import in_model
from tapian.harvest.dumps import FORMATS, file_name, pieces
from tapian.release.reading import Release
from tapian.reporting.output_kinds import EXPORT
from tapian.reporting.targets import check_target
from tapian.site.settings import Settings
from tapian.site.site import Site
from tapian.translation import Message


def _write_dumps(release: Release, site: Site) -> None:
    dumps = dump_sets.export(release)
    for form, measure in dumps.measures.items():
        say(Message("{size:>15,} bytes  {file}", size=measure.size, file=file_name(form)))
    say_shortfalls(site)
    say(
        Message(
            "The dumps of release {number} are in {folder}, and served at /dumps/.",
            number=release.manifest.number,
            folder=dumps.folder,
        ),
        "bold",
    )


def _form(arguments: argparse.Namespace) -> str:
    form: str = arguments.to or format_named_by(arguments.output)
    if not arguments.to and form not in FORMATS:
        raise TapianError(
            "{output}: give --to, or end the name in .{names}", output=arguments.output, names=", .".join(FORMATS)
        )
    return form


def _content(release: Release, settings: Settings, form: str) -> Iterator[bytes]:
    if form in FORMATS:
        return (piece for _, piece in pieces(release, [form]))
    return in_model(release, settings, form)


def run(arguments: argparse.Namespace) -> int:
    site = Site(arguments.site)
    if arguments.output:
        check_target(arguments.output, EXPORT, site=site.folder)
    with site.definitions(), site.release() as release:
        if site.is_stale():
            say(
                Message("The site has changed since this release; `tapian rebuild` brings the release up to date."),
                "yellow",
            )
        if not (arguments.to or arguments.output):
            _write_dumps(release, site)
            return 0
        content = _content(release, site.settings, _form(arguments))
        with writing(arguments.output) as output:
            output.writelines(content)
        say(
            Message(
                "Exported {count:,} record(s) of release {number}.",
                count=release.manifest.records,
                number=release.manifest.number,
            ),
            "bold",
        )
    return 0
