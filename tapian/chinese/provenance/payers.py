"""Tells the money of which an inscription speaks (捐錢五百文) from what was paid for the copy."""

import re
from dataclasses import dataclass, field
from operator import or_
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.money_words import has, source
from tapian.chinese.provenance.amounts import Money

_QUOTES = re.compile('[“「『"]')
_LAND_DEED = re.compile("买地[券莂]")  # a kind of stone, whose 買 is no purchase
_WORTH = re.compile("价|值|price|valu|worth")
_DONOR = re.compile(r"(?<!\w)\w{2,3}$")


@definitions.cached
def _speech() -> re.Pattern[str]:
    """碑文載, "the inscription records", or a summary that begins with 記."""
    return re.compile(
        rf"{source('inscriptions')}(?:[^\W\d]{{0,3}}|(?: [a-z]+){{0,2}} ){source('saying')}"
        rf"|{source('according')} ?{source('inscriptions')}(?![贾估])"
        rf"|^\W?(?:{source('retelling')}(?![账帐价])|(?:records|lists|commemorates) (?:the|an?|that|how)\b)"
        rf"|{source('quoting')}[:“「]"
    )


@definitions.cached
def _gift() -> re.Pattern[str]:
    money = source("short_currencies", "old_currencies", "dollar_currencies", "modern_currencies")
    return re.compile(
        rf"{source('giving', 'coin_words')}|{source('short_giving')}(?:{money}|[资款\d一二三四五六七八九十百千])"
    )


@definitions.cached
def _circumstances() -> re.Pattern[str]:
    return re.compile(rf"^\w{{2,7}}[年间]|{source('circumstances')}|[\W\d]|[a-z]")


class _Signs(NamedTuple):
    """What a clause, or a sentence so far, speaks of."""

    speech: bool = False
    gifts: bool = False
    land: bool = False
    works: bool = False
    copy: bool = False

    @property
    def of_inscription(self) -> bool:
        return self.speech or self.gifts or self.land or self.works


@dataclass(slots=True)
class Telling:
    """Reads a text clause by clause, and remembers what shows whose money it names."""

    hinted: bool = False  # by the title, or anywhere in the text so far
    lists_donors: bool = False
    is_retelling: bool = False  # the text has told what the inscription says, and has not turned to the copy since
    clause: str = ""
    previous: str = ""
    here: _Signs = field(default_factory=_Signs)
    sentence: _Signs = field(default_factory=_Signs)

    def read(self, clause: str, following: str) -> None:
        # A clause that ends in 捐 names the donor of the copy.
        self.previous, self.clause = self.clause, _LAND_DEED.sub("□券", clause).removesuffix("捐")
        self.here = _Signs(
            bool(_speech().search(self.clause)) or has(f"{clause} {following}", "attesting"),
            bool(_gift().search(self.clause)),
            *(has(self.clause, key) for key in ("land", "works", "copies")),
        )
        self.sentence = _Signs(*map(or_, self.sentence, self.here))
        self.hinted |= self.here.of_inscription or has(self.clause, "settings")
        self.is_retelling = (self.is_retelling or self.here.speech) and not self.here.copy
        self.lists_donors |= self.sentence.gifts and has(self.clause, "rolls")

    def end_sentence(self) -> None:
        self.sentence = _Signs()

    def is_price(self, money: Money, is_bare: bool, before: str) -> bool:
        """Whether the money in the clause just read is the copy's. A bare clause has no word beside the amount."""
        if self._is_retold(money, before):
            return False
        here, traded = self.here, has(self.clause, "buying", "trade")
        is_valued = traded or (not here.land and bool(_WORTH.search(self.clause)))
        is_told = (here.land or here.gifts) and (here.speech or money is Money.OLD or not is_valued)
        if here.copy and not is_told and (traded or has(self.clause, "labels")):
            return True
        if money is Money.OLD:
            if traded:
                return not (here.of_inscription or self.sentence.land)
            return not self.hinted and not _QUOTES.search(self.clause)
        return self._is_traded_copy(money) if traded else not self._is_told(money, is_bare)

    def _is_retold(self, money: Money, before: str) -> bool:
        """In a retelling, the price of something that is named (渡船一隻購價…) is not the copy's."""
        if not self.is_retelling:
            return False
        if money is Money.OLD and not has(self.clause, "buying"):
            return True
        sentence = self.sentence
        is_about_money = money is not Money.MODERN or sentence.gifts or sentence.land or sentence.works
        names_a_thing = len(_circumstances().sub("", before)) > 1 and has(self.clause, "labels")
        return sentence.speech and is_about_money and names_a_thing and not has(self.clause, "trade")

    def is_price_after_quotation(self, money: Money, is_bare: bool, before: str) -> bool:
        """After 碑文： nothing shows where the inscription's words end and the cataloguer's begin again."""
        return (money is Money.MODERN or has(self.clause, "buying")) and self.is_price(money, is_bare, before)

    def _is_traded_copy(self, money: Money) -> bool:
        here, sentence = self.here, self.sentence
        if money is Money.MODERN:
            return has(self.clause, "trade") or not (sentence.speech and (here.land or here.gifts))
        is_told = here.speech and not has(self.clause, "trade")
        return not (is_told or here.land or (sentence.speech and (sentence.land or here.gifts)))

    def _is_told(self, money: Money, is_bare: bool) -> bool:
        """Dollars and yuan are a price unless something shows that the inscription tells of them."""
        here, sentence, is_modern = self.here, self.sentence, money is Money.MODERN
        if _WORTH.search(self.clause):
            told = here.land or here.works or here.speech
            return told and sentence.speech if is_modern else told or here.gifts or sentence.land
        if here.gifts:
            return True
        if is_bare:
            after_donor = self.lists_donors and bool(_DONOR.search(self.previous))
            return after_donor or (not (is_modern or sentence.copy) and (sentence.gifts or sentence.land))
        if sentence.copy and not (sentence.speech or sentence.gifts or sentence.land):
            return False
        if self.lists_donors and not here.copy and not has(self.clause, "labels"):
            return True
        if is_modern:
            return here.of_inscription or sentence.gifts or (sentence.speech and (sentence.works or sentence.land))
        is_only_near_speech = not (here.speech or sentence.gifts or sentence.land or sentence.works)
        if is_only_near_speech and has(self.clause, "labels"):
            return False
        return sentence.of_inscription or bool(_QUOTES.search(self.clause))


def is_price_in_transcription(clause: str, money: Money) -> bool:
    """A 錄文 is the inscription's own words, unless a cataloguer has plainly added to it."""
    if has(clause, "land", "giving", "works"):
        return False
    if money is Money.MODERN:
        return has(clause, "copies", "buying", "trade") or bool(_WORTH.search(clause))
    return money is Money.DOLLARS and has(clause, "copies") and has(clause, "buying", "trade", "labels")
