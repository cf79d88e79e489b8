"""Shows, and saves in the site, the profile that would read a file whose title column is unknown."""

import itertools
import json
import tomllib
from pathlib import Path

from tapian.cli.console import say
from tapian.describe.problems import TITLE_COLUMN_UNKNOWN
from tapian.model.report import Report
from tapian.translation import Message


def offer_profile(report: Report, folder: Path | None) -> None:
    """Without a folder the profile is only shown."""
    if not report.counts[TITLE_COLUMN_UNKNOWN]:
        return
    columns: dict[str, str] = {}
    for remark in report.remarks(TITLE_COLUMN_UNKNOWN):
        columns |= tomllib.loads(remark.finding.detail)["columns"]
    lines = ["[columns]", *(f'{json.dumps(header, ensure_ascii=False)} = "{name}"' for header, name in columns.items())]
    say(Message("By the look of the unknown columns, these lines of a profile would read them:"))
    for line in lines:
        say(f"  {line}")
    if folder is None:
        say(Message("Check them, save them in a file, and run again with --profile FILE."))
    else:
        file = _saved("\n".join(lines).encode() + b"\n", folder)
        say(Message("Wrote {file}. Check it, and run again with --profile {file}", file=file))


def _saved(profile: bytes, folder: Path) -> Path:
    """A profile that was written before may have been edited since, so none is replaced."""
    files = (folder / f"profile-{number}.toml" for number in itertools.count(1))
    file = next(file for file in files if not file.exists() or file.read_bytes() == profile)
    file.write_bytes(profile)
    return file
