"""Lays out the small diagram of a rubbing's relations: stone, inscription and copy, each with its neighbours."""

import unicodedata
from typing import NamedTuple

from tapian.rdf.resource import Resource
from tapian.web.pages.presenter import Presenter, ShownText
from tapian.web.pages.rows import layout

_STEP, _GAP = 50, 30  # from one box to the next beside a resource, and between one resource's boxes and the next's
_MOST_NEIGHBOURS = 5
_WIDEST_LABEL, _WIDEST_CAPTION = 18, 24  # in half-width characters


class Box(NamedTuple):
    caption: str
    link: ShownText
    short: str
    y: int


class BoxGroup(NamedTuple):
    centre: Box
    neighbours: list[Box]


class Diagram(NamedTuple):
    groups: list[BoxGroup]
    height: int


def diagram(presenter: Presenter, spine: list[Resource]) -> Diagram | None:
    """For resources from the stone down to the copy. There is none for one that stands alone."""

    def box(caption: str, node: Resource, y: int) -> Box:
        link = presenter.show(node)
        return Box(_cut(caption, _WIDEST_CAPTION), link, _cut(link.value, _WIDEST_LABEL), y)

    groups, top = [], 0
    for subject in spine:
        links: dict[Resource, list[str]] = {}
        for name in layout()["diagram"]:
            # Two of a kind at most, so that the parts of a compilation do not crowd out the rest.
            nodes = subject.resources(name)
            for node in nodes[:2]:
                links.setdefault(node, []).append(presenter.words.name_of(name) + (" …" if len(nodes) > 2 else ""))
        shown = list(links.items())[:_MOST_NEIGHBOURS]
        neighbours = [box(" · ".join(names), node, top + row * _STEP) for row, (node, names) in enumerate(shown)]
        height = max(len(shown), 1) * _STEP
        groups.append(BoxGroup(box(presenter.kind(subject), subject, top + (height - _STEP) // 2), neighbours))
        top += height + (_GAP if len(shown) < 2 else _GAP // 3)
    last = groups[-1]
    height = max(box.y for box in [last.centre, *last.neighbours]) + _STEP
    return Diagram(groups, height) if len(groups) > 1 or last.neighbours else None


def _cut(text: str, widest: int) -> str:
    widths = [2 if unicodedata.east_asian_width(character) in "WFA" else 1 for character in text[: widest + 1]]
    if sum(widths) <= widest:
        return text
    while sum(widths) > widest - 2:
        widths.pop()
    return text[: len(widths)] + "…"
