"""Records written the way the manuals print them, and a way to look into a Description."""

from decimal import Decimal

from tapian.describe import describe
from tapian.model.elements import TitleKind, text_elements
from tapian.model.source import Field, MarcRecord, Row


def field(line):
    """`2001#$a某碑`, or `001 TP0001`; # is a blank."""
    if "$" not in line:
        return Field(line[:3], data=line[4:].replace("#", " "))
    head, *subfields = line.split("$")
    coded = line.startswith(("1", "008"))
    pairs = tuple((text[0], text[1:].replace("#", " ") if coded else text[1:]) for text in subfields)
    return Field(head[:3], head[3:].replace("#", " "), pairs)


def cnmarc(*lines, leader="num0", profile=None):
    """The Description of these fields, under leader/05-08."""
    return describe(MarcRecord(f"00000{leader} 2200000   450 ", tuple(map(field, lines))), profile)


def marc21(*lines, leader="nam", profile=None):
    return describe(MarcRecord(f"00000{leader} a2200000 i 4500", tuple(map(field, lines))), profile)


def row(*cells, profile=None, **named):
    return describe(Row((*cells, *named.items())), profile)


def values(description, path):
    """The texts of an element or a kind of title, or the values at a path such as `dates.start_year`."""
    if path in tuple(TitleKind):
        return [title.text for title in description.titles if title.kind == path]
    if path in text_elements():
        return description.text(path)
    if path.startswith("concepts."):
        return description.concepts_of(path.removeprefix("concepts."))
    found = [description]
    for name in path.split("."):
        steps = [getattr(value, name) for value in found if value is not None]
        found = [item for step in steps for item in (step if type(step) in (list, tuple) else [step])]
    return [f"{value.normalize():f}" if isinstance(value, Decimal) else value for value in found]


def codes(description):
    return [finding.problem.code for finding in description.findings]


def links(description):
    return [(link.relation, link.title, link.identifier) for link in description.links]
