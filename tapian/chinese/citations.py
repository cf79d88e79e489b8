"""Works that record an inscription (著录文献): 《金石萃編》2/1；山右 15/1；北圖 40/11～15."""

import re

from tapian.chinese.enclosures import TITLED, masked, split_outside
from tapian.chinese.numerals import INTEGER
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import Citation

UNREAD_CITATION = Problem.named("citation-unread")

_LONGEST = 300
_LABEL = re.compile(r"(?:著录文献|著录|参考文献) ?:|(?:[又另参详]?见于?|著录于|收入|载于?)(?=[《〈])")
_ORDINAL = f"(?:{INTEGER}[上中下]?|[上中下首末])"
_PAGE = f"{INTEGER}(?: ?[上下ab正背])?"
_PAGES = f"{_PAGE}(?: ?[-~–—至、,] ?{_PAGE}){{0,12}}"
_VOLUMES = f"{_ORDINAL}(?:[-~–—至、]{_ORDINAL})?"
_SLASHED = re.compile(rf"(?:[卷册] ?|第)?(?P<volume>{_VOLUMES}|[补续附]\w{{0,4}})[卷册]? ?/ ?(?P<pages>{_PAGES})")
_VOLUME = re.compile(rf"(?:卷之?|册|\bvol?\.? ?|\bv\.) ?(?P<after>{_VOLUMES})|第? ?(?P<before>{_VOLUMES}) ?[卷册辑]")
_PAGE_NUMBER = re.compile(rf"(?:[页叶]|\bpp?\.) ?(?P<after>{_PAGES})|第? ?(?P<before>{_PAGES}) ?[页叶]")
_BARE_NUMBER = re.compile(_PAGES)
_LOCATOR = re.compile(
    rf"[卷册页叶]之? ?{_ORDINAL}|第 ?{INTEGER} ?[卷册辑页叶]|\d|(?<= ){INTEGER}(?:/|$)|\b(?:vol|pp?)\."
)
_NO_WORK = re.compile("^(?:无|不详|未详|同上|待考)$|未见|未著录|[不未失]载|未收|无著录")


def parse_citations(text: str) -> Parsed[Citation]:
    """A lone number is a page. Numbers are kept as written."""
    citations: list[Citation] = []
    findings: list[Finding] = []
    for entry in _entries(text):
        citation = _citation(entry, citations[-1].work if citations else "") if len(entry) <= _LONGEST else None
        if citation:
            citations.append(citation)
        else:
            findings.append(UNREAD_CITATION.found(entry))
    return Parsed(tuple(dict.fromkeys(citations)), tuple(findings))


def _entries(text: str) -> list[str]:
    entries = []
    for sentence in split_outside(text, r"[;。\n\r|]"):
        hidden = masked(sentence)
        if _NO_WORK.search(hidden):  # 《甲》、《乙》均未著錄
            entries.append(sentence)
            continue
        if label := _LABEL.match(hidden):
            sentence = sentence[label.end() :]
        # A comma divides works only where the next one plainly begins.
        after_work = r"(?<=[》\d上下页一二三四五六七八九十)])"
        separator = rf"{after_work}[,、及和] ?(?=\w{{0,6}}《)|(?<=》)(?=《)"
        if "《" not in hidden:
            separator = r"(?<=[\d上下])[,、] ?(?=[^\W\d第页叶卷册a-z]{2})"
        entries += split_outside(sentence, separator)
    return entries


def _citation(entry: str, previous_work: str) -> Citation | None:
    hidden = masked(entry)
    if _NO_WORK.search(hidden):
        return None
    if titled := re.search(TITLED, hidden):
        work, start = entry[titled.start() + 1 : titled.end() - 1].strip(), titled.end()
    else:
        locator = _LOCATOR.search(hidden)
        start = locator.start() if locator else len(entry)
        work = entry[:start].strip(" ,，:：.") or previous_work  # 北圖 1/101；2/15
        if not any(map(str.isalpha, work)) or (not work.isascii() and re.search("[,，]", work)):
            return None
    return Citation(entry, work, *_locate(entry[start:], hidden[start:]))


def _locate(written: str, hidden: str) -> tuple[str, str]:
    def part(found: re.Match[str] | None, *groups: str) -> str:
        group = next((group for group in groups if found and found[group]), None)
        return written[slice(*found.span(group))].strip() if found and group else ""

    if slashed := _SLASHED.search(hidden):
        return part(slashed, "volume"), part(slashed, "pages")
    volume = _VOLUME.search(hidden)
    if volume and volume[0].endswith("辑") and (inner := _VOLUME.match(hidden, volume.end())):  # 第1輯第2冊
        pages = part(_PAGE_NUMBER.search(hidden, inner.end()), "after", "before")
        return written[volume.start() : inner.end()].strip(), pages
    rest = volume.end() if volume else 0
    pages = part(_PAGE_NUMBER.search(hidden, rest), "after", "before")
    bare = hidden[rest:].strip(" ,:.")
    if not pages and _BARE_NUMBER.fullmatch(bare) and not re.fullmatch(r",.*(?:19|20)\d\d\.?", hidden):
        pages = written[rest:].strip(" ,，:：.")
    return part(volume, "after", "before"), pages
