"""TEI and EpiDoc. Each msDesc or object becomes a row, by the rules of mapping/tei.toml."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, cast
from xml.parsers import expat

from lxml import etree
from lxml.etree import _Element as Element

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.errors import TapianError
from tapian.model.source import Location, Reading
from tapian.readers import limits, problems
from tapian.readers.cells import row_reading
from tapian.readers.encodings import BAD_BYTE
from tapian.readers.limits import NoCatalogueError, UnreadableError
from tapian.readers.stream import Window
from tapian.readers.tei_text import size_of, text_of, year_of
from tapian.translation import Message

_RULES = "mapping/tei.toml"
_OPENING = re.compile(r"<(?:[\w.-]+:)?(?:TEI|TEI\.2|teiCorpus|msDesc)[\s>]")
_DOCUMENTS = ("TEI", "TEI.2")
_DESCRIPTIONS = etree.XPath(
    "descendant-or-self::*[self::msDesc or self::object][not(ancestor::msDesc or ancestor::object)]"
)
_READERS: dict[str, Callable[[Element], str]] = {"text": text_of, "size": size_of, "year": year_of}


class _Rule(NamedTuple):
    path: etree.XPath
    header: str
    only: str
    first: bool
    read: Callable[[Element], str]
    beside: dict[str, etree.XPath]


class _Crosswalk(NamedTuple):
    rules: list[_Rule]
    stone: etree.XPath
    support: etree.XPath
    said_in: etree.XPath
    rubbing_words: re.Pattern[str]


@definitions.cached
def _crosswalk() -> _Crosswalk:
    file = definitions.path(_RULES)
    content = definitions.read_toml(file)
    try:
        rules = [
            _Rule(
                etree.XPath(rule["path"]),
                rule["header"],
                rule.get("only", ""),
                rule.get("first", False),
                _READERS[rule.get("read", "text")],
                {header: etree.XPath(path) for header, path in rule.get("beside", {}).items()},
            )
            for rule in content["rule"]
        ]
        support, said_in = etree.XPath(content["support"]), etree.XPath(content["said_in"])
        stone = etree.XPath(content.get("stone", "self::*[false()]"))  # a site's older copy of the file lacks it
        return _Crosswalk(rules, stone, support, said_in, re.compile(content["rubbing_words"]))
    except (KeyError, TypeError, re.error, etree.XPathError) as error:
        raise TapianError("{file}: a rule is incomplete or malformed ({error})", file=file, error=error) from None


def recognizes(head: str) -> bool:
    return bool(_OPENING.search(head)) and not re.search(r"<(?:\w+:)?subfield\b", head)


def read(window: Window, file: str) -> Iterator[Reading]:
    found = False
    for document in _Documents().parse(window):
        descriptions = cast(list[Element], _DESCRIPTIONS(document))
        if not descriptions and document.find("text/body/div[@type='edition']") is not None:
            descriptions = [etree.SubElement(document, "msDesc", line=document.get("line", ""))]
        for description in descriptions:
            found = True
            location = Location(file, "line", int(description.get("line", "")))
            yield _record(description, [document] if len(descriptions) == 1 else [], location)
    if not found:
        raise NoCatalogueError("TEI, but with no msDesc, object or edition in it")


def _record(description: Element, document: list[Element], location: Location) -> Reading:
    def find(path: etree.XPath, start: Element = description) -> list[Element | str]:
        found = path(start, document=document)  # type: ignore[arg-type]
        return cast(list[Element | str], found) if isinstance(found, list) else [str(found)]

    crosswalk = _crosswalk()
    said = " ".join(_text(node) for node in find(crosswalk.said_in))
    is_stone = find(crosswalk.stone) or (find(crosswalk.support) and not crosswalk.rubbing_words.search(fold(said)))
    cells: list[tuple[str, str]] = []
    taken: dict[Element | str, set[Callable[[Element], str]]] = {}  # a date is read both as text and as a year
    for rule in crosswalk.rules:
        for node in find(rule.path) if rule.only in ("", "stone" if is_stone else "rubbing") else ():
            if rule.read in taken.get(node, ()) or (rule.first and rule.header in dict(cells)):
                continue
            if value := _text(node, rule.read):
                taken.setdefault(node, set()).add(rule.read)
                cells.append((rule.header, value))
                for header, path in rule.beside.items():
                    others = [] if isinstance(node, str) else find(path, node)
                    taken |= {other: {text_of} for other in others}
                    cells.append((header, "、".join(map(_text, others))))
    cells += _left_over((document or [description])[0], set(taken))
    return row_reading(location, cells, [problems.STONE_DESCRIBED.found()] if is_stone else [], b"")


def _text(node: Element | str, read: Callable[[Element], str] = text_of) -> str:
    return str(node).strip() if isinstance(node, str) else read(node)


def _left_over(element: Element, taken: set[Element | str]) -> Iterator[tuple[str, str]]:
    """The text that no rule has read, under headers that nothing maps."""
    if element in taken:
        return
    if "".join([element.text or "", *(child.tail or "" for child in element)]).strip():
        parent = element.getparent()
        yield f"tei:{'' if parent is None else parent.tag}/{element.tag}", text_of(element)
    else:
        for child in element:
            yield from _left_over(child, taken)


class _Documents:
    """Builds one TEI element at a time, without namespaces and with each element's line. No DTD is ever read."""

    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.CharacterDataHandler = self._text
        self._parser.EntityDeclHandler = limits.refuse_entities
        self._parser.SkippedEntityHandler = lambda name, _: self._text(f"&{name};")
        self._builder = etree.TreeBuilder()
        self._open: list[str] = []
        self._done: list[Element] = []
        self._depth = self._first_byte = 0

    def parse(self, window: Window) -> Iterator[Element]:
        try:
            while window.pending or window.widen():
                text = window.take(len(window.text))
                self._parser.Parse(BAD_BYTE.sub("\0", text))  # for the parser to name its line
                limits.check_document_size(self._parser.CurrentByteIndex - self._first_byte)
                yield from self._done
                self._done.clear()
            self._parser.Parse("", True)
        except (expat.ExpatError, ValueError):
            cause = expat.ErrorString(self._parser.ErrorCode) or Message("a name is not valid")
            line = self._parser.CurrentLineNumber
            raise UnreadableError(
                "line {line}: the XML is damaged, cut off or in another encoding ({cause})", line=line, cause=cause
            ) from None
        yield from self._done

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        limits.check_nesting(self._depth)
        name = qualified.rpartition(":")[2]
        if self._open or name in (*_DOCUMENTS, "msDesc"):
            own = {key.rpartition(":")[2]: value for key, value in attributes.items() if not key.startswith("xmlns")}
            self._builder.start(name, {**own, "line": str(self._parser.CurrentLineNumber)})  # type: ignore[dict-item]
            self._open.append(name)

    def _end(self, _: str) -> None:
        self._depth -= 1
        if self._open:
            self._builder.end(self._open.pop())
            if not self._open:
                self._done.append(self._builder.close())
                self._builder, self._first_byte = etree.TreeBuilder(), self._parser.CurrentByteIndex

    def _text(self, text: str) -> None:
        if self._open:
            self._builder.data(text)
