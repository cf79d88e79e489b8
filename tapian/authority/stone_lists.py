"""Turns a list of stones into a file of the site's own register, which a curator can then edit."""

import json
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

from tapian.authority.sources.table import cells_of, listed, read_lines, uri_of
from tapian.chinese.dates import show_year
from tapian.chinese.dates.filing import STONE, event_of
from tapian.chinese.folding import match_key
from tapian.chinese.titles import read_title
from tapian.chinese.titles.dynasty import dynasty_length
from tapian.chinese.titles.identity import is_common, title_words, usual_form
from tapian.errors import TapianError
from tapian.model.claims import TextContext
from tapian.model.values import HistoricalDate
from tapian.rdf.statements import short_id
from tapian.register.comparing import compare
from tapian.register.files import FOLDER, WrittenStone
from tapian.register.leads import Lead
from tapian.register.stones import KnownStone, known_stones
from tapian.register.titles import namings
from tapian.translation import Message

_SHORTEST_NAME = 3
_UNREAD_SHOWN = 10

Table = dict[str, Any]


@dataclass
class StoneList:
    tables: dict[str, Table] = field(default_factory=dict)  # by slug
    rows: int = 0
    known: int = 0  # rows that are stones of the register already
    unread: list[str] = field(default_factory=list)  # cells that were left out, each with its place

    def remarks(self) -> list[str]:
        known = [Message("{known:,} of them are in the register already.", known=self.known)] if self.known else []
        unread = Message("{count:,} cells could not be read, and are left out:", count=len(self.unread))
        return known + ([unread, *self.unread[:_UNREAD_SHOWN]] if self.unread else [])

    def to_toml(self, origin: str) -> str:
        lines = [f"# From {json.dumps(origin, ensure_ascii=False)}. Adding that list again overwrites this file."]
        for slug, table in self.tables.items():
            # JSON's strings and lists are TOML too.
            values = (f"{key} = {json.dumps(one, ensure_ascii=False)}" for key, one in table.items() if one)
            lines += ["", f"[{slug}]", *(line.replace("\x7f", "") for line in values)]
        return "\n".join(lines) + "\n"


def list_file(site_folder: Path, name: str) -> Path:
    return site_folder / FOLDER / "stones" / f"list-{name}.toml"


def read_stone_list(file: Path, name: str, uri_template: str) -> StoneList:
    """Read outside the site's overlay, so that adding a list again gives the same."""
    first, lines = read_lines(file, "stone_columns")
    made, prefix = StoneList(), re.sub("[^a-z0-9]+", "-", name.lower()).strip("-") or short_id(name, length=6)
    for line in chain([first], lines):
        location, cells = line[0], cells_of(line)
        title, *aliases = [*listed(cells.get("name", "")), *listed(cells.get("aliases", ""))] or [""]
        if len(title) < 2:
            raise TapianError("{location}: the name is empty, or has one character", location=location)
        number, is_uri = cells["id"], cells["id"].startswith(("http://", "https://"))
        matches = [uri_of(number, uri_template, location)] if uri_template or is_uri else []
        facts = _facts(title, cells)
        table = {key: text for key, text in facts.items() if _is_readable(key, text)}
        made.unread += [str(location) + Message(": ") + text for key, text in facts.items() if key not in table]
        made.rows += 1
        if known := _same_stone(title, table.get("date", "")):
            made.known += 1
            own = made.tables.setdefault(known.id.partition("/")[2], {"matches": list(known.written.matches)})
            own["matches"] += matches
            continue
        slug = f"{prefix}-{number if re.fullmatch('[a-z0-9]+', number) else short_id(number, length=8)}"
        if slug in made.tables:
            raise TapianError("{location}: an earlier row has the id {number!r} too", location=location, number=number)
        made.tables[slug] = {"title": title, "aliases": aliases, **table, "matches": matches, "witnesses": [name]}
    _add_short_names([table for table in made.tables.values() if "title" in table])
    made.tables = {slug: table for slug, table in made.tables.items() if any(table.values())}
    return made


def _dates_in(title: str) -> list[tuple[HistoricalDate, str]]:
    claims = (claim for claim in read_title(title, TextContext(title)) if not claim.doubtful)
    dates = [(claim.value, claim.words) for claim in claims if isinstance(claim.value, HistoricalDate)]
    return [(date, words) for date, words in dates if event_of(date) == STONE and date.start_year is not None]


def _facts(title: str, cells: dict[str, str]) -> dict[str, str]:
    """The year in a name is more exact than a column of periods, if the two agree."""
    period = cells.get("period", "")
    stone = _entry(date=period) if _is_readable("date", period) else _entry()
    years = [
        f"{date.text}（{show_year(date.start_year)}）"
        for date, _ in _dates_in(title)
        if date.start_year == date.end_year and date.start_year is not None and not compare(stone, [date]).against
    ]
    date = cells.get("date") or next((year for year in years if _is_readable("date", year)), period)
    keeper = cells.get("keeper", "")
    facts = {"date": date, **{key: cells.get(key, "") for key in ("script", "makers", "origin")}}
    facts["keeper"] = keeper or cells.get("province", "")
    return {key: text for key, text in facts.items() if text}


def _entry(**facts: Any) -> KnownStone:
    return KnownStone("stone/", WrittenStone(title="", **facts), Path())


def _is_readable(key: str, text: str) -> bool:
    try:
        getattr(_entry(**{key: text}), key)
    except TapianError:
        return False
    return True


def _same_stone(title: str, date: str) -> KnownStone | None:
    """The built-in entry that a row's name means, unless the row dates it otherwise."""
    dated = [_entry(date=date).date]
    found = [
        one.stone
        for one in namings(title)
        if one.stone.written.kind == "stone" and not (one.faces or one.is_part) and one.lead is not Lead.COPYIST
        for compared in [compare(one.stone, dated)]
        if not compared.against and ("year" in compared.agreeing or (one.lead <= Lead.OFFICE and not one.is_shared))
    ]
    return found[0] if len(found) == 1 else None


def _short_name(title: str) -> str:
    """An official name without the dynasty and the date that open it."""
    ends = [title.find(words) + len(words) for _, words in _dates_in(title) if 0 <= title.find(words) <= 4]
    short = title[max(ends, default=dynasty_length(match_key(title)) if title.isalpha() else 0) :]
    return short if len(short) >= _SHORTEST_NAME else title


def _add_short_names(tables: list[Table]) -> None:
    """A list has lesser stones, whose names others may bear. So a short name links only a record of the same year."""
    built_in = {usual_form(match_key(name)) for stone in known_stones().values() for name in stone.names}
    uses = Counter(match_key(table["title"]) for table in tables)
    for table in tables:
        title, short = table["title"], _short_name(table["title"])
        key = match_key(short)
        is_stock = is_common(key) or title_words("local_occasions").search(key)
        is_taken = uses[match_key(title)] > 1 or usual_form(match_key(title)) in built_in
        shared = [title] if is_taken or (is_stock and not _dates_in(title)) else []
        shared += [short] if short != title and not is_stock else []
        table["shared_titles"] = shared
