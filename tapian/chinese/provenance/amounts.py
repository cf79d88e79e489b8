"""Finds the amounts of money in a folded text: each number is judged by the few words on either side of it."""

import re
from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.money_words import has, money_words, pattern, source
from tapian.chinese.provenance.history_numbers import is_lifetime
from tapian.chinese.term_lists import any_of, any_term

_ONES, _POWERS = fold("〇零一二三四五六七八九兩壹貳弌弐叁參肆伍陸柒捌玖數幾半"), fold("十廿卅卌百千萬億拾佰仟")
_SPELLED = (
    "(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|[a-z]{3,5}teen"
    "|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|(?:a |several )?(?:hundred|thousand|million)s?)"
)
_FIGURE = rf"\d{{1,15}}(?:[,. ]\d{{3}}(?!\d)){{0,4}}(?:\.\d{{1,4}})?(?: ?[余多]?[{_POWERS}]{{1,2}}\d{{0,4}}){{0,2}}"
_NUMBER = (
    rf"(?:{_FIGURE}(?: ?(?:[kw]|million|thousand)(?![a-z]))?|[{_ONES}{_POWERS}](?:[点余]?[{_ONES}{_POWERS}]){{0,20}}"
    rf"|(?<![a-z]){_SPELLED}(?:(?:[ -]| and ){_SPELLED}){{0,6}}(?![a-z]))[余多来]?"
)
_CURRENCIES = ("modern_currencies", "dollar_currencies", "old_currencies")
_UNITS = ("dollar_units", "old_units", "doubtful_units")
_YEAR = re.compile(r"(?:1[89]|20)(?!00)\d\d(?:\D.*)?")
_ROUND = re.compile(rf"\d|[a-z]|.[{_POWERS}]|[{_POWERS}][{_ONES}]")
_HUNDREDS = re.compile(fold("[百千萬佰仟]"))
_ADDRESS = r"https?://[!-~]{1,2000}"
_WORD = re.compile(r" ?[a-z]|[^\W\dぁ-ゖ]")
_CLAUSE_EDGE = re.compile(r"[,;。\n()\[\]【】|、]|\. ")
_CODE_LEAD = re.compile(r"(?:[a-z\d#第卷号:./-]|\b(?:no\.|lot|item|number) )$")
_SHOP = re.compile(r"\w{1,4}[斋楼阁轩堂店肆][购买]")
_PURCHASE_END = re.compile(r"[一-鿿]{4}\d{3,6}$|\d,\d{3}$|\d\.\d\d$")
# No year, size or count is written like these without its unit: 36000, 22,000, 135.00, 1.8万.
_PLAIN_SUM = re.compile(r"(?<![\d.,])(?:\d{1,3}(?:,\d{3})+|(?:2[1-9]|[3-9]\d|[1-9]\d{2,5})00|\d+\.[05]0|[\d.]+万)")
_COUNTS = re.compile("[字数计共]")
_REACH = 30  # characters; no judgement looks more than twice as far, so the time is linear


class Money(IntEnum):
    """The later the money, the less likely that an inscription speaks of it."""

    OLD = auto()  # 銀十兩, 五百文
    DOLLARS = auto()  # 大洋五十元
    MODERN = auto()  # 50元, 人民幣五十元, $50


class Amount(NamedTuple):
    start: int  # with the label before it
    end: int
    money: Money


class _Patterns:
    def __init__(self) -> None:
        currency, unit, link = source(*_CURRENCIES), source(*_CURRENCIES, *_UNITS), source("links")
        hints = any_of(money_words(*_CURRENCIES, "labels", "buying", "trade") | {"yuan"})
        self.hint = re.compile(hints)
        self.unit_hint = re.compile(rf"[\d{_ONES}{_POWERS}余多来] ?(?:{any_of(money_words(*_UNITS))}|万(?<=\d万))")
        self.hidden = re.compile(rf"{_ADDRESS}|(?<![银价]){source('coins')}|{source('harmless')}")
        self.number = re.compile(
            rf"(?P<number>{_NUMBER})(?:{unit}? ?(?:[-~–—〜至到]|to) ?{currency}? ?{_NUMBER})?"
            rf"(?:[ -]?个?(?P<unit>{unit})(?:{_NUMBER}(?:[角毛分钱文]|$|(?=\W))){{0,2}}(?: ?(?P<named>{currency}))?)?"
        )
        self.tail = re.compile(rf"(?:/[^\W\d])?(?: ?{source('tails')}|\.-){{0,2}}")
        self.currency = re.compile(
            rf"(?:(?P<named>{currency})(?:\({unit}\))?[: ]{{0,2}}{link}? ?[$¥]?|{source('short_currencies')})$"
        )
        self.label = re.compile(
            rf"(?:{source('label_leads')} ?){{0,2}}{source('labels')}(?: ?\({unit}\))?"
            rf"(?:[:= ]{{0,3}}{link}){{0,3}}[:= “「\"]{{0,3}}$"
        )
        self.lead = re.compile(rf"(?:{source('leads')}[: ]{{0,2}}(?:{link} ?)?){{1,2}}$")
        self.giving = re.compile(rf"{source('giving')}[: ]{{1,2}}$")
        self.face = re.compile(rf"{source('face_labels')}(?:[: ]{{0,2}}{link})?[:“「 ]{{0,2}}$")
        self.measure = re.compile(rf"[ -]?{source('measures')}|[-/.:]\d")
        self.buys = re.compile(rf" ?(?:(?:代|[从向自在于][^\W\d]{{1,10}}?)?{source('buying')}|paid)")
        self.bought = re.compile(rf"(?:{source('buying')}: ?|[购买][入得])$")
        self.priced = re.compile(any_term(word for word in money_words("labels") if len(word) > 1 or word == "价"))
        self.no_unit = re.compile(rf" ?{source('not_a_unit_before')}(?![购买])")
        self.name = re.compile(rf"\w{{0,5}}{source('after_a_name')}")
        self.coin = re.compile(rf"[”」 ]?{source('coin_nouns')}")


@definitions.cached
def _patterns() -> _Patterns:
    return _Patterns()


def may_name_money(folded: str, *, in_note: bool) -> bool:
    """A quick test that nearly every text fails."""
    patterns = _patterns()
    return bool(
        patterns.hint.search(folded) or patterns.unit_hint.search(folded) or (in_note and _PLAIN_SUM.search(folded))
    )


def without_lookalikes(folded: str) -> str:
    """The text with web addresses, the names of coins and words such as 評價 blanked out."""
    return _patterns().hidden.sub(lambda found: "□" * len(found[0]), folded)


def find_amounts(folded: str, *, in_note: bool = False) -> Iterator[Amount]:
    patterns, last = _patterns(), 0
    for found in patterns.number.finditer(folded):
        if found.start() >= last and (amount := _Candidate(patterns, found, last, in_note).amount()):
            last = amount.end
            yield amount


class _Candidate:
    """A number, with the label and currency before it and the unit after it."""

    def __init__(self, patterns: _Patterns, found: re.Match[str], floor: int, in_note: bool) -> None:
        self.in_note = in_note
        self.patterns, self.number, self.unit = patterns, found["number"], found["unit"] or ""
        text, start = found.string, found.start()
        if not self.unit and len(self.number) > 1 and self.number[-1] == "两":  # also a numeral
            self.number, self.unit = self.number[:-1], "两"
        self.earlier = text[max(0, start - 2 * _REACH) : start]
        self.before = text[max(floor, start - _REACH) : start]
        prefix = patterns.currency.search(self.before)
        self.currency = (prefix and prefix["named"]) or found["named"] or ""
        if prefix and (prefix["named"] or self.unit or prefix[0] == "钱"):
            self.unit = self.unit or ("" if prefix["named"] else "钱")
            self.before, start = self.before[: prefix.start()], start - len(prefix[0])
        self.written = found[0]
        self.has_prefix = start < found.start()
        self.label = patterns.label.search(self.before)
        self.lead = patterns.lead.search(self.before[: self.label.start()] if self.label else self.before)
        opening = self.lead or self.label or patterns.giving.search(self.before)
        self.start = start - (len(self.before) - opening.start() if opening else 0)
        tail = patterns.tail.match(text, found.end())
        self.end = tail.end() if tail else found.end()
        self.after = text[self.end : self.end + _REACH]
        self.is_last = self.end > found.end() or not _WORD.match(self.after)

    def amount(self) -> Amount | None:
        if self._is_face_value() or not self._is_money():
            return None
        names = {self.currency, self.unit}
        if names & money_words("modern_currencies"):
            money = Money.MODERN
        elif names & money_words("old_currencies", "old_units") and not names & money_words("dollar_units"):
            money = Money.OLD
        else:
            money = Money.MODERN if self.number[0].isdigit() else Money.DOLLARS
        return Amount(self.start, self.end, money)

    def _is_face_value(self) -> bool:
        if self.patterns.face.search(self.before):
            return True
        return bool(self.patterns.coin.match(self.after)) and not (self.label or (self.lead and self._near_trade()))

    def _is_money(self) -> bool:
        if self.earlier.endswith(("第", "卷")) and not self.number[0].isdigit():
            return False
        if self.unit in money_words(*_CURRENCIES):
            return not (self.unit == "$" and self.after[:1].isalpha() and self.after[:1].isascii())
        if not self.unit:
            return self._is_bare_money()
        if self.unit in money_words("dollar_units"):
            return self._is_in_dollars()
        is_rate = self.unit == "块" and self.lead and self.lead[0].startswith("每")  # 每張合175塊
        if self.has_prefix or self.label or self.currency or is_rate:
            return True
        is_round_sum = self.unit == "块" and self.number.endswith(("00", "百", "千", "万")) and self.is_last
        is_round_sum = is_round_sum and (self._is_alone() or has(self._clause(), "labels"))
        at_a_shop = self.unit in money_words("old_units") and _ROUND.search(self.number) and _SHOP.match(self.after)
        return is_round_sum or self._is_paid() or bool(at_a_shop)

    def _is_in_dollars(self) -> bool:
        if self.patterns.no_unit.match(self.after) and not (self.label and self.after[0] not in "年代月"):
            return False
        if self.has_prefix or self.label or self.currency or self._is_paid():
            return True
        if not _ROUND.search(self.number):  # 三元里, 李三元
            return self.is_last and self.unit != "yuan" and has(self._clause(), "labels", "trade", "buying")
        if self.unit == "yuan":  # 1300 Yuan, and a title in pinyin
            return self._near_trade() or (self.is_last and not re.fullmatch(r"1[23]\d[1-9]|13[1-6]0", self.number))
        return self.is_last or self._near_trade() or not self.patterns.name.match(self.after)

    def _is_bare_money(self) -> bool:
        if self.patterns.measure.match(self.after) and not self.patterns.buys.match(self.after):
            return bool(self.currency) and bool(self.label or self.lead) and self._near_trade()  # 以銀元十枚購
        is_figure = self.number[0].isdigit()
        if self.currency:
            return is_figure or self.is_last or bool(self.label or self.patterns.buys.match(self.after))
        if not _ROUND.search(self.number):
            return False
        if self.label:
            is_plain_sum = len(self.label[0]) > 1 and _HUNDREDS.search(self.number)  # 花了三千二才…
            return is_figure or self.is_last or bool(is_plain_sum or self.patterns.buys.match(self.after))
        return self._is_unlabelled_sum()

    def _is_unlabelled_sum(self) -> bool:
        """A number with no unit, currency or label, which only a purchase nearby can show to be money."""
        if (_YEAR.fullmatch(self.number) and not self.lead) or is_lifetime(self.written):
            return False
        if self.in_note and self._is_plain_sum():
            return True
        if self._is_round_sum():
            is_ten_thousands = self.number[-1] == "万" and (self._is_alone() or has(self._clause(), "copies"))
            if is_ten_thousands or self._near_trade():
                return True
        if self.lead and self.lead[0].startswith("at"):  # an address or a lot
            return has(self._clause(), "labels")
        if len(self.number) < 2 or self._is_code():
            return False
        if self.is_last and (self.patterns.bought.search(self.before) or self.patterns.priced.search(self._clause())):
            return True
        ends_purchase = self.is_last and _PURCHASE_END.search(self.before + self.number)
        return bool(ends_purchase and has(self._clause(), "buying", "trade")) or self._is_paid()

    def _is_plain_sum(self) -> bool:
        """In a note, a sum that nothing explains is withheld: there are too many ways to word a price."""
        is_explained = self._is_code() or has(self._clause(), "quantities")
        return bool(_PLAIN_SUM.fullmatch(self.number)) and not is_explained

    def _is_round_sum(self) -> bool:
        """六千 or 3.5万 at the end of a clause that counts nothing."""
        return self.is_last and self.number[-1] in "百千万" and not _COUNTS.search(self._clause())

    def _is_code(self) -> bool:
        is_labelled = _CODE_LEAD.search(self.before) and not (self.lead or self.patterns.bought.search(self.before))
        return bool(is_labelled) or self.number[0] == "0"

    def _is_paid(self) -> bool:
        """以十兩購得, 三百購自某齋, and 購入，十兩."""
        if self.patterns.buys.match(self.after):
            return True
        return self._near_trade() and (
            self._is_alone() or bool(self.lead and self.is_last and self.lead[0][0] not in "共计合总约")
        )

    def _is_alone(self) -> bool:
        return self.is_last and _CLAUSE_EDGE.split(self.before)[-1].strip() in ("", "约", "小", "about")

    def _clause(self) -> str:
        return _CLAUSE_EDGE.split(self.earlier)[-1] + _CLAUSE_EDGE.split(self.after)[0]

    def _near_trade(self) -> bool:
        nearby = f"{self.earlier.rpartition('。')[2]} {self.after.partition('。')[0]}"
        return pattern("buying", "trade", "labels").search(nearby) is not None
