"""A description as labelled rows, laid out by service/layout.toml: the record's words, with what was read from them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.errors import TapianError
from tapian.web.pages.reader import Reader, Text, Value, is_concept
from tapian.web.paging import term

LONGEST_ROW = 12  # a relation with more values than this is a list of its own

_ON_PAPER = (term("tp:Colophon"), term("tp:Publication"))  # whose rows must not speak of a stone

Line = list[Text]


class Row(NamedTuple):
    label: str
    lines: list[Line]
    beside: list[Text]  # what was read from the lines and is not to be found in them


@dataclass(frozen=True, slots=True)
class _Rule:
    texts: tuple[str, ...] = ()
    label: str = ""
    join: str = ""
    whole: str = ""
    bracketed: tuple[str, ...] = ()
    otherwise: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    beside: tuple[str, ...] = ()

    @property
    def properties(self) -> list[ox.NamedNode]:
        paths = (*self.texts, *self.bracketed, *self.otherwise, *self.links, *self.beside)
        return [term(path.rpartition(" ")[2].partition("/")[0]) for path in paths]


@definitions.cached
def layout() -> dict[str, Any]:
    return definitions.read_toml(definitions.path("service/layout.toml"))


@definitions.cached
def _rules() -> list[_Rule]:
    try:
        return [_Rule(**row) for row in layout()["rows"]]
    except TypeError as error:
        raise TapianError(f"{definitions.path('service/layout.toml')}: {error}") from None


@definitions.cached
def _laid_out() -> frozenset[ox.NamedNode]:
    return frozenset([*map(term, layout()["no_row"]), *(each for rule in _rules() for each in rule.properties)])


def rows(reader: Reader, subjects: list[ox.NamedNode], without: Iterable[ox.NamedNode] = ()) -> list[Row]:
    """The rows for a resource, or for a rubbing with its inscription and artifact as one description.

    A property that the layout does not know gets a row at the end, so that a site's own terms are shown too.
    """
    present = {predicate for subject in subjects for predicate in reader.said(subject)} - set(without)
    # A stone's other names are those of its other inscriptions.
    present -= {term("skos:altLabel")} if len(subjects) > 1 else set()
    found = [_row(reader, subjects, rule) for rule in _rules() if present.intersection(rule.properties)]
    for predicate in sorted(present - _laid_out(), key=str):
        values = dict.fromkeys(value for subject in subjects for value in reader.said(subject).get(predicate, []))
        found.append(Row(reader.name_of(predicate), [[reader.show(value, predicate)] for value in values], []))
    return [row for row in found if row.lines or row.beside]


def _row(reader: Reader, subjects: list[ox.NamedNode], rule: _Rule) -> Row:
    def values(*paths: str) -> list[Value]:
        return list(dict.fromkeys(value for path in paths for one in subjects for value in _values(reader, one, path)))

    def nodes(*paths: str) -> list[ox.NamedNode]:
        return [node for path in paths for node in reader.in_order(values(path))]

    def texts(paths: Iterable[str]) -> list[Text]:
        # A cell that holds several qualifiers is published whole and in parts. It is shown once, whole.
        wholes = [value.value for value in values(rule.whole)] if rule.whole else []
        shown = [(path, _shown(reader, value)) for path in paths for value in values(path)]
        kept = [text for path, text in shown if path == rule.whole or not any(text.value in one for one in wholes)]
        return list({(text.value, text.href): text for text in kept}.values())

    written = texts(rule.texts) or texts(rule.otherwise)
    notes = [note for note in texts(rule.bracketed) if not any(note.value in text.value for text in written)]
    lines = [_joined(written, rule.join)] if rule.join and written else [[text] for text in written]
    if notes:
        bracketed = _joined(notes, "；")
        lines[-1:] = [[*lines[-1], Text("（", "zh"), *bracketed, Text("）", "zh")]] if lines else [bracketed]

    beside = [link for node in nodes(*rule.links) if (link := _link(reader, node, lines))]
    beside += [reader.briefly(node) if is_concept(node) else Text(reader.years(node)) for node in nodes(*rule.beside)]
    beside = [text for text in dict.fromkeys(beside) if text.value and not _is_stated(text, written)]
    # The dynasty of a person or the province of a place is not the date or the location of a stone.
    named = [path for path in rule.beside if not lines and not values(*rule.links) and values(path)]
    if named or not rule.label:
        return Row(reader.name_of(term(named[0].partition("/")[0]) if named else rule.properties[0]), lines, beside)
    is_on_paper = any(name in reader.values(subjects[0], "rdf:type") for name in _ON_PAPER)
    key = f"row.{rule.label}_on_paper"
    return Row(reader.words(key if is_on_paper and reader.words.has(key) else f"row.{rule.label}"), lines, beside)


def _values(reader: Reader, subject: ox.NamedNode, path: str) -> list[Value]:
    scope, _, steps = path.rpartition(" ")
    is_copy = term("tp:rubbingOf") in reader.said(subject)
    return reader.values(subject, steps) if not scope or is_copy == (scope == "copy") else []


def _shown(reader: Reader, value: Value) -> Text:
    """A related rubbing often has the same title, so its shelfmark goes with it."""
    text = reader.show(value)
    marks = reader.values(value, "tp:shelfmark") if isinstance(value, ox.NamedNode) else []
    return text._replace(value=f"{text.value}（{marks[0].value}）") if marks else text


def _link(reader: Reader, node: ox.NamedNode, lines: list[Line]) -> Text | None:
    """Links a resource's name in the lines; or returns the link, if it must stand beside them.

    A contribution or a seal is a link to its agent.
    """
    target = next(iter(reader.nodes(node, "tp:agent")), None) if "#" in node.value else node
    if target is None:
        return None if lines else reader.label(node)
    link = reader.show(target)
    # A reader of English is better served by a concept's English name than by a link on the Chinese word.
    if reader.words.is_chinese or not is_concept(target):
        is_linked = any(text.href == link.href for line in lines for text in line)
        if is_linked or _link_in_place(lines, _names(reader, target), link):
            return None
    return reader.show(node)._replace(href=link.href)


def _is_stated(gloss: Text, written: list[Text]) -> bool:
    return not gloss.href and any(f"({gloss.value})" in fold(text.value) for text in written)


def _joined(texts: list[Text], mark: str) -> Line:
    line = texts[:1]
    for text in texts[1:]:
        line += [text] if line[-1].value.endswith(tuple("。；，")) else [Text(mark, "zh"), text]
    return line


def _names(reader: Reader, node: ox.NamedNode) -> list[str]:
    paths = ("rdfs:label", "skos:prefLabel", "skos:altLabel")
    names = {fold(value.value) for path in paths for value in reader.values(node, path)}
    return sorted(filter(None, names), key=lambda name: (-len(name), name))


def _link_in_place(lines: list[Line], names: list[str], link: Text) -> bool:
    """Makes a link of the first words in the lines that are one of the names."""
    for name in names:
        for line in lines:
            for place, text in enumerate(line):
                start = -1 if text.href else fold(text.value).find(name)
                if start >= 0:
                    end = start + len(name)
                    parts = (text.value[:start], None), (text.value[start:end], link.href), (text.value[end:], None)
                    line[place : place + 1] = [Text(words, text.language, href) for words, href in parts if words]
                    return True
    return False
