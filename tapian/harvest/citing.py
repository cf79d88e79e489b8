"""An item as an entry for a reference manager, in RIS, BibTeX and CSL-JSON. What is cited is the copy."""

import json
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from tapian.harvest.models.crosswalks import kinds, things
from tapian.rdf.resource import Resource
from tapian.site.settings import Settings

_RIS_TYPES = {"rubbing": "ART", "colophon": "MANSCPT", "publication": "BOOK"}
_CSL_TYPES = {"rubbing": "graphic", "colophon": "manuscript", "publication": "book"}
# BibTeX counts even escaped braces, so they are spelled out.
_TEX = {character: f"\\{character}" for character in "#$%&_"} | {
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


class Dating(NamedTuple):
    written: str = ""
    year: int | None = None  # only where the date is one year of the common era


class CitedItem(NamedTuple):
    kind: str
    uri: str
    title: str
    makers: list[str]
    made: Dating  # the copy
    carved: Dating  # the stone, if it has one
    medium: str
    holder: str
    shelfmark: str
    catalogue: str

    @property
    def key(self) -> str:
        return f"{self.kind}-{self.uri.rpartition('/')[2]}"


def _line(*texts: str, between: str = "; ") -> str:
    """On one line, since in RIS a new line could begin another field."""
    return re.sub(r"\s+", " ", between.join(dict.fromkeys(filter(None, texts))))


def _dating(dates: list[Resource]) -> Dating:
    years = {date.number(end) for date in dates for end in ("tp:startYear", "tp:endYear")}
    year = years.pop() if len(years) == 1 and not any(date["tp:doubtful"] for date in dates) else None
    return Dating(_line(*[date.label for date in dates]), year if year and year > 0 else None)


def cited_item(item: Resource, settings: Settings) -> CitedItem:
    def said(*names: str) -> list[str]:
        return [text.value for name in names for text in item.texts(name)]

    called = [words["zh"] for words in kinds(item).values()]
    return CitedItem(
        item.kind,
        item.uri,
        _line(item.label),
        [_line(maker.label) for maker in things(item, "$creators")],
        # A facsimile was made when it was printed, whenever its original was taken.
        _dating(things(item, "publicationDate" if item.is_a("tp:Facsimile") else "$made")),
        _dating(item.resources("tp:rubbingOf/tp:date")),
        _line(*called, *said("tp:impression", "tp:facsimileEdition"), between=", "),
        _line(*[holder.label for holder in item.resources("tp:heldBy")]),
        _line(*said("tp:shelfmark")),
        _line(settings.title or settings.institution),
    )


def ris(item: CitedItem) -> str:
    """With the tags that Zotero reads as archive (DB), place in it (AN), catalogue (DP) and medium (M3)."""
    fields = [
        ("TY", _RIS_TYPES[item.kind]),
        ("TI", item.title),
        *[("AU", maker) for maker in item.makers],
        ("PY", f"{item.made.year:04}" if item.made.year else ""),
        ("M3", "" if item.kind == "publication" else item.medium),  # of a book, Zotero would take it for a DOI
        ("DB", item.holder),
        ("AN", item.shelfmark),
        ("DP", item.catalogue),
        ("N1", item.carved.written),
        ("UR", item.uri),
    ]
    return "".join(f"{tag}  - {value}\r\n" for tag, value in fields if value) + "ER  - \r\n"


def bibtex(item: CitedItem) -> str:
    def tex(text: str) -> str:
        return text.translate(str.maketrans(_TEX))

    fields = {
        "title": f"{{{tex(item.title)}}}",
        "author": " and ".join(f"{{{tex(maker)}}}" for maker in item.makers),
        "year": str(item.made.year or ""),
        "howpublished": tex(_line(item.medium, item.holder, item.shelfmark, between=", ")),
        "note": tex(item.carved.written),
        "url": item.uri,
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@misc{{{item.key},\n{lines}}}\n"


def csl_json(item: CitedItem) -> str:
    def date(dating: Dating) -> dict[str, Any]:
        return {"date-parts": [[dating.year]]} if dating.year else {"literal": dating.written} if dating.written else {}

    fields = {
        "id": item.key,
        "type": _CSL_TYPES[item.kind],
        "title": item.title,
        "author": [{"literal": maker} for maker in item.makers],
        "issued": date(item.made),
        "original-date": date(item.carved),
        "medium": item.medium,
        "archive": item.holder,
        "archive_location": item.shelfmark,
        "source": item.catalogue,
        "URL": item.uri,
    }
    return json.dumps([{name: value for name, value in fields.items() if value}], ensure_ascii=False, indent=2) + "\n"


class CitationFormat(NamedTuple):
    title: str
    media_type: str
    suffix: str
    write: Callable[[CitedItem], str]


# Zotero knows the first two by these names.
CITATION_FORMATS = {
    "ris": CitationFormat("RIS", "application/x-research-info-systems", "ris", ris),
    "bibtex": CitationFormat("BibTeX", "application/x-bibtex", "bib", bibtex),
    "csl": CitationFormat("CSL-JSON", "application/vnd.citationstyles.csl+json", "json", csl_json),
}
