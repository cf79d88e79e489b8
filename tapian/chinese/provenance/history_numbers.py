"""The stricter test for a copy's history, where a price often has neither a label nor a unit.

There a clause is public only if each number in it is known for a date, a count or an identifier.
"""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.excision import Span
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.term_lists import WordLists, any_of, any_term

_DIGITS = fold("〇零一二三四五六七八九十廿卅卌念百千萬億兩壹貳叁參肆伍陸柒捌玖拾佰仟")
_AMOUNT = rf"(?:\d(?:\d|[,. ](?=\d)){{0,15}} ?[{_DIGITS}kw]{{0,2}}|[{_DIGITS}数几半][{_DIGITS}点]{{0,15}})[余多]?"
_SPELLED = "ten|eleven|twelve|[a-z]{3,5}teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundreds?|thousands?|million"
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_YEAR = r"(?:1[89]|20)\d\d"
_DATE = re.compile(
    rf"(?<![\d.,])(?:{_YEAR}[-./]\d\d?[-./]\d\d?|{_YEAR}[-/]\d\d?|{_YEAR}[01]\d[0-3]\d|{_YEAR}[-~至]{_YEAR}年?|{_YEAR}s)(?!\d)"
    rf"|\b\d\d? {_MONTH}\b|\b{_MONTH} \d\d?\b"
)
_BARE_YEAR = re.compile(r"(?<![\d.,])(?:1[89]|20)(?!00)\d\d(?![.,]?\d)")
_STRAY_NUMBER = re.compile(
    rf"\d|[{_DIGITS}数][十百千万拾佰仟]|[十百千万拾佰仟廿卅][{_DIGITS}余]|^\W*[{_DIGITS}]+\W*$|\b(?:{_SPELLED})\b"
)
_LIFETIME = re.compile(
    r"(?:[约唐宋元明清] ?)?(?:(\d{3,4})\??[-~–—]{1,2}约?(\d{2,4})\??|\?[-~–—]{1,2}\d{3,4}|\d{3,4}[-~–—]{1,2}\?)"
    r"|(?:died|born|[bd]\.) \d{3,4}"
)
_BETWEEN_NAME_AND_ROLE = re.compile(r"(?<=[^\W\d]{2})\d{3,4}[-~–—]\d{3,4}(?=旧?藏|[题跋拓])")
_QUOTED = r"""[“「『"‘][^“”「」『』"‘’\n]{1,40}[”」』"’]"""
# Names that are full of numbers: a seal's legend (鈐印：“後東坡十四丙子而生”) and a studio (二百蘭亭齋).
_LEGEND_OR_STUDIO = re.compile(
    rf"[印钤][文曰有]{{0,2}}[: ]{{0,2}}(?:{_QUOTED}[,、 ]{{0,2}})*{_QUOTED}|{_QUOTED}(?=[朱白文方长圆等]{{0,4}}印)"
    rf"|(?P<studio>[{_DIGITS}]{{1,4}}(?:(?![元圆块金两银洋购买于得自从])[^\W\d]){{1,3}}[斋楼阁轩庐])"
)


class _PriceWords:
    def __init__(self) -> None:
        lists = WordLists("provenance")

        def whole_words(key: str) -> str:
            latin = {word for word in lists.words(key) if word.isascii() and word.isalpha()}
            return f"(?:{any_of(lists.words(key) - latin)}|{any_term(latin)})"

        currency, unit, word = whole_words("currencies"), whole_words("money_units"), whole_words("price_words")
        money = (
            rf"(?:{currency}|{lists.pattern('short_currencies')}(?={_AMOUNT}{unit})) ?{_AMOUNT}(?: ?{unit})?"
            rf"|{_AMOUNT} ?(?:{currency}|{unit}(?![年月]))"
        )
        self.word = re.compile(word)
        self.evidence = re.compile(f"{money}|{word}|{currency}")
        self.phrase = re.compile(
            rf"(?:(?:{whole_words('leads')}|{word})[: ]{{0,2}}){{0,3}}(?:{money})(?:{_AMOUNT}{unit}){{0,2}}"
            rf"(?:{currency})?[整正]?(?:[之的]?价格?)?"
        )
        self.harmless = re.compile(lists.pattern("harmless"))
        self.counted = re.compile(
            rf"(?:\d{{1,6}}|[{_DIGITS}数]{{1,8}})[余多]? ?{whole_words('counters')}"
            rf"|{whole_words('identifier_labels')}[.: ]{{0,2}}[a-z]{{0,6}}\d[\da-z:./-]{{0,20}}"
        )
        self.gift = re.compile("(.{2,8}?)(?:先生|女士|氏)?(?:捐赠|寄赠|捐|赠)$")


@definitions.cached
def _words() -> _PriceWords:
    return _PriceWords()


def without_names(folded: str) -> str:
    """The text with the legends of seals and the names of studios blanked out."""
    return _LEGEND_OR_STUDIO.sub(_hide_name, folded)


def doubtful_clauses(folded: str, clauses: list[Span]) -> Iterator[Span]:
    """The clauses that may hold a price."""
    dated, after_label = "年" in folded, False
    for start, end in clauses:
        clause = folded[start:end]
        in_brackets = folded[end : end + 1] in (")", "]", "】") or folded[start - 1 : start] in ("(", "[", "【")
        # A bare year is a date only once, and not straight after the word "price".
        if not (in_brackets and is_lifetime(clause)) and may_hold_price(clause, not dated and not after_label):
            after_label = not re.search(_AMOUNT, clause)
            yield start, end
        dated = dated or bool(re.search(_YEAR, clause))


def _hide_name(name: re.Match[str]) -> str:
    """Blanks out a name, unless it may be a price: 三百錢博古齋 is one, and the legend 千元十駕 is not."""
    words = _words()
    if name["studio"]:
        priced = bool(words.evidence.search(name[0]))
    else:
        legends = [quoted[1:-1] for quoted in re.findall(_QUOTED, name[0])]
        priced = any(words.word.search(legend) or words.phrase.fullmatch(legend) for legend in legends)
    return name[0] if priced else "□" * len(name[0])


def is_lifetime(clause: str) -> bool:
    """778-865, 1835-82 and ?-1645 are; two round numbers are more likely a range of prices."""
    years = _LIFETIME.fullmatch(clause.strip())
    if not years or not years[1]:
        return bool(years)
    birth, death = int(years[1]), int(years[1][: -len(years[2])] + years[2])
    step = 50 if birth > 1000 else 10
    return 10 < death - birth < 110 and death < 2100 and bool(birth % step or death % step)


def may_hold_price(clause: str, may_be_year: bool) -> bool:
    words = _words()
    clause = words.harmless.sub(" ", clause)
    gift = words.gift.fullmatch(clause.rpartition("年")[2].strip())
    if gift and _is_name(gift[1]):  # 李三元贈, 費孝通贈
        clause = "".join(clause.rpartition("年")[:2])
    if words.evidence.search(clause):
        return True
    if gift and gift[0].isalpha():  # 五十嵐太郎氏寄贈
        clause = "".join(clause.rpartition("年")[:2])
    clause = _BETWEEN_NAME_AND_ROLE.sub(lambda years: " " if is_lifetime(years[0]) else years[0], clause)
    rest = words.counted.sub(" ", _DATE.sub(" ", clause))
    return bool(_STRAY_NUMBER.search(_BARE_YEAR.sub(" ", rest, count=1) if may_be_year else rest))


def _is_name(folded: str) -> bool:
    return len(folded) <= 3 and folded[0] in name_words().surnames and folded[0] not in "花金万" and folded.isalpha()
