"""A description as labelled rows, laid out by service/layout.toml: the record's words, with what was read from them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from tapian import definitions
from tapian.checking import checked
from tapian.chinese.folding import fold
from tapian.model.elements import concept_elements, text_elements
from tapian.model.namespaces import short_name
from tapian.rdf.resource import Resource, Text, Value
from tapian.web.pages.presenter import Presenter, ShownText, by_date

LONGEST_ROW = 12  # a relation with more values than this is a list of its own

_ON_PAPER = ("tp:Colophon", "tp:Publication")  # whose rows must not speak of a stone

Line = list[ShownText]


class PageRow(NamedTuple):
    label: str
    lines: list[Line]
    beside: list[ShownText]  # what was read from the lines and is not to be found in them
    evidence: tuple[str, ...] = ()  # for values that no field states: where they were read, and the words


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
    def paths(self) -> tuple[str, ...]:
        return (*self.texts, *self.bracketed, *self.otherwise, *self.links, *self.beside)

    @property
    def properties(self) -> list[str]:
        return [path.rpartition(" ")[2].partition("/")[0] for path in self.paths]


def layout_rule(row: dict[str, Any]) -> _Rule:
    return checked(_Rule, row)


@definitions.cached
def layout() -> dict[str, Any]:
    return definitions.read_toml(definitions.path("service/layout.toml"))


@definitions.cached
def _rules() -> list[_Rule]:
    """Those of the layout, and one for each element of the site's own that it lacks."""
    rules = [layout_rule(row) for row in layout()["rows"]]
    known = {*layout()["no_row"], *(name for rule in rules for name in rule.properties)}
    own = [one for one in text_elements().values() if one.term not in known]
    return rules + [
        _Rule((one.term,), links=(concept_elements()[one.scheme].term,) if one.scheme else ()) for one in own
    ]


@definitions.cached
def _laid_out() -> frozenset[str]:
    return frozenset([*layout()["no_row"], "tp:evidence", *(each for rule in _rules() for each in rule.properties)])


def rows(presenter: Presenter, subjects: list[Resource], without: Iterable[str] = ()) -> list[PageRow]:
    """The rows for a resource, or for a rubbing with its inscription and artifact as one description.

    A property that the layout does not know gets a row at the end, so that a site's own terms are shown too.
    """
    present = {predicate for subject in subjects for predicate in subject.properties()} - set(without)
    # A stone's other names are those of its other inscriptions.
    present -= {"skos:altLabel"} if len(subjects) > 1 else set()
    grounds = [node for subject in subjects for node in subject.resources("tp:evidence")]
    found = [
        _row(presenter, subjects, rule)._replace(evidence=_evidence(presenter, grounds, rule.properties))
        for rule in _rules()
        if present.intersection(rule.properties)
    ]
    for predicate in sorted(present - _laid_out()):
        values = dict.fromkeys(value for subject in subjects for value in subject[predicate])
        found.append(PageRow(presenter.words.name_of(predicate), [[presenter.show(value)] for value in values], []))
    return [row for row in found if row.lines or row.beside]


def _evidence(presenter: Presenter, grounds: list[Resource], properties: list[str]) -> tuple[str, ...]:
    """Words that other words hold are not repeated."""
    read = {
        (presenter.show(node["tp:origin"][0]).value, node.label)
        for node in grounds
        if any(short_name(one.uri) in properties for one in node.resources("tp:property"))
    }
    longest = [
        one for one in read if not any(one != other and one[0] == other[0] and one[1] in other[1] for other in read)
    ]
    return tuple(presenter.words("row.evidence", origin=origin, words=words) for origin, words in sorted(longest))


def _row(presenter: Presenter, subjects: list[Resource], rule: _Rule) -> PageRow:
    def values(*paths: str) -> list[Value]:
        return list(dict.fromkeys(value for path in paths for one in subjects for value in _values(one, path)))

    def nodes(*paths: str) -> list[Resource]:
        return [node for path in paths for node in by_date(values(path))]

    def texts(paths: Iterable[str]) -> list[ShownText]:
        # A cell that holds several qualifiers is published whole and in parts. It is shown once, whole.
        wholes = [value.value for value in values(rule.whole) if isinstance(value, Text)] if rule.whole else []
        shown = [(path, _shown(presenter, value)) for path in paths for value in values(path)]
        kept = [text for path, text in shown if path == rule.whole or not any(text.value in one for one in wholes)]
        return list({(text.value, text.href): text for text in kept}.values())

    written = texts(rule.texts) or texts(rule.otherwise)
    notes = [note for note in texts(rule.bracketed) if not any(note.value in text.value for text in written)]
    lines = [_joined(written, rule.join)] if rule.join and written else [[text] for text in written]
    if notes:
        bracketed = _joined(notes, "；")
        lines[-1:] = [[*lines[-1], ShownText("（", "zh"), *bracketed, ShownText("）", "zh")]] if lines else [bracketed]

    beside = [link for node in nodes(*rule.links) if (link := _link(presenter, node, lines))]
    beside += [
        presenter.briefly(node) if node.kind == "concept" else ShownText(presenter.years(node))
        for node in nodes(*rule.beside)
    ]
    beside = [text for text in dict.fromkeys(beside) if text.value and not _is_stated(text, written)]
    # The dynasty of a person or the province of a place is not the date or the location of a stone.
    named = [path for path in rule.beside if not lines and not values(*rule.links) and values(path)]
    if named or not rule.label:
        return PageRow(
            presenter.words.name_of(named[0].partition("/")[0] if named else rule.properties[0]), lines, beside
        )
    is_on_paper = any(map(subjects[0].is_a, _ON_PAPER))
    key = f"row.{rule.label}_on_paper"
    return PageRow(
        presenter.words(key if is_on_paper and presenter.words.has(key) else f"row.{rule.label}"), lines, beside
    )


def _values(subject: Resource, path: str) -> list[Value]:
    scope, _, steps = path.rpartition(" ")
    if scope and bool(subject["tp:rubbingOf"]) != (scope == "copy"):
        return []
    first, _, rest = steps.partition("/")
    return [value for node in by_date(subject[first]) for value in node.follow(rest)] if rest else subject[first]


def _shown(presenter: Presenter, value: Value) -> ShownText:
    """A related rubbing often has the same title, so its shelfmark goes with it."""
    text = presenter.show(value)
    marks = value.texts("tp:shelfmark") if isinstance(value, Resource) else []
    return text._replace(value=f"{text.value}（{marks[0].value}）") if marks else text


def _link(presenter: Presenter, node: Resource, lines: list[Line]) -> ShownText | None:
    """Links a resource's name in the lines; or returns the link, if it must stand beside them.

    A contribution or a seal is a link to its agent.
    """
    target = next(iter(node.resources("tp:agent")), None) if node.kind == "node" else node
    if target is None:
        return None if lines else presenter.label(node)
    link = presenter.show(target)
    # A reader of English is better served by a concept's English name than by a link on the Chinese word.
    if presenter.words.is_chinese or target.kind != "concept":
        is_linked = any(text.href == link.href for line in lines for text in line)
        if is_linked or _link_in_place(lines, _names(target), link):
            return None
    return presenter.show(node)._replace(href=link.href)


def _is_stated(gloss: ShownText, written: list[ShownText]) -> bool:
    return not gloss.href and any(f"({gloss.value})" in fold(text.value) for text in written)


def _joined(texts: list[ShownText], mark: str) -> Line:
    line = texts[:1]
    for text in texts[1:]:
        line += [text] if line[-1].value.endswith(tuple("。；，")) else [ShownText(mark, "zh"), text]
    return line


def _names(node: Resource) -> list[str]:
    paths = ("rdfs:label", "skos:prefLabel", "skos:altLabel")
    names = {fold(value.value) for path in paths for value in node.texts(path)}
    return sorted(filter(None, names), key=lambda name: (-len(name), name))


def _link_in_place(lines: list[Line], names: list[str], link: ShownText) -> bool:
    """Makes a link of the first words in the lines that are one of the names."""
    for name in names:
        for line in lines:
            for place, text in enumerate(line):
                start = -1 if text.href else fold(text.value).find(name)
                if start >= 0:
                    end = start + len(name)
                    parts = (text.value[:start], None), (text.value[start:end], link.href), (text.value[end:], None)
                    line[place : place + 1] = [ShownText(words, text.language, href) for words, href in parts if words]
                    return True
    return False
