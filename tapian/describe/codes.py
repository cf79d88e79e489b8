"""The code tables under mapping/codes/: what the letters of coded fields stand for."""

import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tapian import definitions
from tapian.checking import unknown
from tapian.chinese.vocabulary import Concept, scheme
from tapian.definitions import is_local
from tapian.errors import TapianError
from tapian.model.values import ConceptId
from tapian.translation import Message, joined

BLANKS = str.maketrans("#|_^\u3000\xa0", "      ")  # what systems write for a position that is not coded
FACSIMILE = "facsimile"  # the one meaning that is no concept


class Table(NamedTuple):
    """What the codes of one field or position are about, and the schemes that their meanings come from."""

    about: str
    schemes: tuple[str, ...]


TABLES = {
    "191 $a/0": Table("拓片装裱形式 mounting", ("mounting", "form")),
    "191 $a/1": Table("拓片资料性质 how it was made; facsimile for 影印", ("technique",)),
    "191 $a/2": Table("原物介质 material", ("material",)),
    "191 $a/3-5": Table("资料类型 type of artifact", ("artifact-type",)),
    "191 $a/6-7": Table("文字及书体 script", ("script",)),
    "191 $a/8-10": Table("文体 writing feature", ("writing-feature",)),
    "191 $a/11": Table("墨色 ink", ("ink",)),
    "191 $a/0 of 7": Table("拓片形式 mounting", ("mounting", "form")),
    "191 $a/1 of 7": Table("拓制方法 how it was made; facsimile for 影印", ("technique",)),
    "191 $a/2-3 of 7": Table("资料类型 material and type of artifact", ("artifact-type", "material")),
    "191 $a/4 of 7": Table("书体 script", ("script",)),
    "191 $a/5 of 7": Table("文体 writing feature", ("writing-feature",)),
    "191 $a/6 of 7": Table("墨色 ink", ("ink",)),
    "195": Table("刻立时间 dynasty", ("dynasty",)),
}


def table_name(field: str) -> str:
    """The table for a field as a finding names it: every subfield of 195 shares one."""
    return "195" if field.startswith("195") else field


def _meaning(word: object, table: Table, place: str) -> ConceptId:
    if not isinstance(word, str):
        raise TapianError("{place}: the meaning must be a text or a list of texts", place=place)
    if word == FACSIMILE:
        return word
    for name in table.schemes:
        if found := scheme(name).concepts.get(word) or scheme(name).find(word):
            return found.id
    labels = [label for name in table.schemes for concept in scheme(name) for label in (concept.id, *concept.labels)]
    raise TapianError(
        "{place}: {cause}", place=place, cause=unknown(joined(table.schemes, Message(" or ")), word, labels)
    )


@definitions.cached
def _files() -> list[tuple[Path, dict[str, dict[str, object]]]]:
    files = sorted(definitions.files("mapping/codes/*.toml"), key=is_local)
    contents = [(file, definitions.read_toml(file)) for file in files]
    for file, content in contents:
        for name, codes in content.items():
            if name not in TABLES or not isinstance(codes, dict):
                raise TapianError("{file}: {cause}", file=file, cause=unknown(Message("code table"), name, TABLES))
    return contents


@definitions.cached
def code_table(name: str) -> dict[str, tuple[ConceptId, ...]]:
    """The known codes of a table. One that means nothing (不详, 其他) has no concepts; one left blank is absent."""
    meanings = {}
    for file, content in _files():
        for code, words in content.get(name, {}).items():
            if words != "":
                listed = words if isinstance(words, list) else [words]
                meanings[code] = tuple(_meaning(word, TABLES[name], f"{file}: [{name}] {code}") for word in listed)
    return meanings


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def code_table_text(unknown: Iterable[tuple[str, str, str]]) -> str:
    """A code table to fill in, from the (field, code, comment) of each unknown code."""
    comments: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for field, code, comment in unknown:
        if table_name(field) in TABLES:
            comments[table_name(field)][code].append(comment)
    lines = [
        "# Between the quotes, write what each code means: a term (隸書) or its id (script/clerical).",
        '# Write [] for a code that says nothing (不详, 其他). A code left as "" stays unknown.',
        "# Save this file in the site's mapping/codes/ folder, and import again.",
        "# 请在引号内填写各代码的含义：词表中的词（隸書）或其标识（script/clerical）。",
        '# 无实义的代码填 []，留作 "" 则仍为未知。',
        "# 填好后存入站点的 mapping/codes/ 文件夹，再导入一次。",
    ]
    for name in (name for name in TABLES if name in comments):
        lines += ["", f"[{_quoted(name)}]  # {TABLES[name].about}"]
        for code, said in sorted(comments[name].items()):
            comment = "".join(c if c.isprintable() else " " for c in "; ".join(filter(None, dict.fromkeys(said))))
            lines.append(f'{_quoted(code)} = ""' + (f"  # {comment}" if comment else ""))
    return "\n".join(lines) + "\n"


class MapPosition(NamedTuple):
    """A position of a map's coded subfield. Without a length it is the whole subfield."""

    name: str
    codes: dict[str, str]
    start: int = 0
    length: int = 0


@definitions.cached
def map_positions() -> dict[str, list[MapPosition]]:
    """The positions of each subfield, such as ``120 $a``."""
    file = definitions.path("mapping/map-codes.toml")
    try:
        tables = definitions.read_toml(file).items()
        return {field: [MapPosition(**position) for position in positions] for field, positions in tables}
    except TypeError:
        raise TapianError(
            "{file}: each position has a name and codes, and may have a start and a length", file=file
        ) from None


@definitions.cached
def notations(scheme_name: str) -> dict[str, Concept]:
    """The concepts of a vocabulary by their MARC and ISO codes."""
    return {code: concept for concept in scheme(scheme_name) for code in concept.values("skos:notation")}
