"""The text of a TEI element, with the editor's marks in the Leiden signs."""

import re

from lxml.etree import _Element as Element

from tapian.chinese.characters import HAN_RANGES

_BREAK = "\0"  # XML cannot hold it, so it survives the collapsing of white space
_BLOCKS = ("p", "ab", "l", "div", "item")
_BRACKETS = {"supplied": "[]", "del": "⟦⟧", "surplus": "{}", "ex": "()", "note": "()"}
_AS_ON_THE_STONE = ("sic", "orig", "abbr", "lem")
_LONGEST_GAP = 100
_WIDE = f"[{HAN_RANGES}□\u3000-\u303f\uff00-\uffef]"
_SPACE_IN_CHINESE = re.compile(rf"(?<={_WIDE})[ \t]*\n[ \t\n]*+(?=\[?{_WIDE})")
_YEAR = re.compile(r"(-?)0*([1-9]\d{0,3})(?:-\d\d){0,2}")
_SIDES = {"height": "高", "width": "宽", "depth": "厚"}


def text_of(element: Element) -> str:
    text = re.sub(r"[ \t\n]+", " ", _SPACE_IN_CHINESE.sub("", _content(element)))
    return "\n".join(line.strip(" ") for line in text.split(_BREAK) if line.strip(" "))


def size_of(dimensions: Element) -> str:
    """高200cm，宽90cm. A side has its own unit, or that of them all."""
    sides = []
    for side in dimensions:
        value = text_of(side) or side.get("quantity", "")
        unit = (side.get("unit") or dimensions.get("unit", "")) if value[-1:].isdigit() else ""
        if value:
            sides.append(f"{_SIDES.get(side.tag) or side.get('type', '')}{value}{unit}")
    return "，".join(sides) or text_of(dimensions)


def year_of(date: Element) -> str:
    """The year or the span in a date's attributes. TEI has no year 0: -0061 is 61 BCE."""

    def year(*names: str) -> str:
        written = next(filter(None, (date.get(name) or date.get(f"{name}-custom") for name in names)), "")
        found = _YEAR.fullmatch(written)
        return f"{'前' if found[1] else '公元'}{found[2]}年" if found else ""

    first, last = year("when", "notBefore", "from"), year("when", "notAfter", "to")
    if first and last:
        return first if first == last else f"{first}～{last}"
    return f"{first}以后" if first else last and f"{last}以前"


def _content(element: Element) -> str:
    return (element.text or "") + "".join(_marked(child) + (child.tail or "") for child in element)


def _marked(element: Element) -> str:
    name = element.tag
    if name in ("lb", "cb", "pb"):
        return _BREAK
    if name in ("choice", "app") and len(element):
        return _marked(next((child for child in element if child.tag in _AS_ON_THE_STONE), element[0]))
    if name == "gap":
        count = element.get("quantity", "")
        is_counted = element.get("unit", "").startswith("char") and re.fullmatch(r"[1-9][0-9]{0,2}", count)
        return "□" * int(count) if is_counted and int(count) <= _LONGEST_GAP else "[…]"
    if name == "space":
        return "\u3000"
    if name == "dimensions":
        return f" {size_of(element)} "
    text = _content(element)
    if name == "g":
        return text or "〓"  # a character that has no code
    if name in _BRACKETS:
        opening, closing = "⟨⟩" if element.get("reason") == "omitted" else tuple(_BRACKETS[name])
        return f"{opening}{text}{closing}"
    return f"{_BREAK}{text}{_BREAK}" if name in (*_BLOCKS, "head") else text
