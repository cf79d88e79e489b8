"""A MARC field as a crosswalk rule sees it."""

import re
from typing import NamedTuple

from tapian.chinese.characters import HAN
from tapian.describe.crosswalk import FieldRule
from tapian.describe.entries import Entry
from tapian.describe.marc.pairing import PairedField, Subfield
from tapian.model.description import Description

_FINAL_PUNCTUATION = re.compile(
    r"(?:\s?[/:;=,，：；／]|\s\+|(?<!\b[A-Z])(?<!\.\.)(?<!\b[pv])(?<!\bs\.[nl])[.・]){1,4}$"
)


class Match(NamedTuple):
    """What a parser is given."""

    rule: FieldRule
    field: PairedField
    subfields: list[Subfield]  # those that the rule names
    made: Description  # what the leader has said
    punctuated: bool  # MARC 21 ends its subfields with the punctuation of the display

    def label(self, code: str = "") -> str:
        return f"{self.field.tag} ${code}" if code else self.field.tag

    def trim(self, text: str) -> str:
        """The text without display punctuation. A square bracket that runs on over several subfields is closed."""
        if self.punctuated:
            text = _FINAL_PUNCTUATION.sub("", text)
            unclosed = text.count("[") - text.count("]")
            text = "[" * -unclosed + text + "]" * unclosed
        return text.lstrip("=, ").strip()

    def of(self, codes: str) -> list[Subfield]:
        return [subfield for subfield in self.subfields if subfield.code in codes]

    def entry(self, subfields: list[Subfield], element: str = "", joiner: str = " ") -> Entry:
        """One entry for these subfields, with such twins as they all have."""
        element, language = element or self.rule.element, self.rule.language or self.field.language
        first = subfields[0]
        if len(subfields) == 1 and not first.romanized:
            return Entry(element, self.trim(first.text), self.label(first.code), language, first.pinyin)
        spelt = [subfield for subfield in subfields if HAN.search(subfield.text) or subfield.romanized]
        pinyin = " ".join(s.pinyin or s.text for s in subfields) if spelt and all(s.pinyin for s in spelt) else ""
        latin = [self.trim(s.romanized or s.text) for s in subfields] if all(s.romanized for s in spelt) else []
        return Entry(
            element,
            joiner.join(self.trim(subfield.text) for subfield in subfields),
            self.label(first.code),
            language,
            pinyin or first.pinyin * (len(subfields) == 1),
            " ".join(latin) if spelt else "",
        )
