"""How the holder came by a copy (获得方式): 1957年購於北京中國書店，購價：人民幣15元."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tapian import definitions
from tapian.chinese.enclosures import split_outside
from tapian.chinese.folding import fold
from tapian.chinese.provenance.prices import split_price
from tapian.chinese.responsibility import contribution_from_parts
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.responsibility.names import LIKELY, Form, read_names
from tapian.chinese.term_lists import WordLists, any_of
from tapian.chinese.vocabulary import concept
from tapian.model.values import Contribution

_LONGEST_CLAUSE = 120
_DATE = re.compile(
    r"^(?:.{0,12}?[\d元一二三四五六七八九十廿卅] ?年[代间初末底春夏秋冬]?"
    r"(?:.{1,3}月)?(?:.{1,3}日(?!本))?|[\d./-]{4,10})"
)


@definitions.cached
def _phrases() -> list[tuple[str, re.Pattern[str]]]:
    lists = WordLists("provenance")
    buying, lead = lists.pattern("buying"), lists.pattern("ordinary_leads")
    phrases = [
        ("role/seller", f"(?P<verb>{buying})(?:自|(?P<at>于))(?P<who>.+?)处?"),
        ("role/seller", f"(?:[从自向由]|(?P<at>[于在]))(?P<who>.+?)处?(?P<verb>{buying})"),
    ]
    for role in ("role/donor", "role/seller", "role/transferor"):
        verb = any_of(fold(label) for label in concept(role).labels if not label.isascii())
        phrases.append((role, f"{lead}?(?P<who>.+?)所?(?P<verb>{verb})(?:[予给]?[本我]馆|入藏)?"))
        phrases.append((role, f"(?P<verb>{verb})[人]?:(?P<who>.+)"))
    return [(role, re.compile(phrase)) for role, phrase in phrases]


@definitions.cached
def _heirs() -> tuple[str, ...]:
    return tuple(WordLists("provenance").words("heirs"))


def parse_acquisition(text: str) -> tuple[Contribution, ...]:
    """The donor or the seller, who is never read from the private words of a price."""
    public, _ = split_price(text)
    clauses = (clause for clause in split_outside(public, r"[,;。\n|]|\s/\s") if len(clause) <= _LONGEST_CLAUSE)
    return tuple(dict.fromkeys(found for clause in clauses for found in _sources(clause)))


def _sources(clause: str) -> Iterator[Contribution]:
    if date := _DATE.match(fold(clause)):
        clause = clause[date.end() :].strip()
    for role, phrase in _phrases():
        if found := phrase.fullmatch(fold(clause)):
            verb = clause[slice(*found.span("verb"))]
            for name in split_outside(clause[slice(*found.span("who"))], "、"):
                for contribution in _named(name, somewhere=bool(found.groupdict().get("at"))):
                    yield replace(contribution, roles=(role,), role_text=verb)
            return


def _named(name: str, somewhere: bool) -> tuple[Contribution, ...]:
    """購於琉璃廠 names a place and no seller, and 張某家屬捐 does not name the donor."""
    folded = re.sub(r"\([^()]*\)", "", fold(name))
    names = read_names(folded)
    if not names or folded.endswith(_heirs()) or names.cost > LIKELY * len(names.members):
        return ()
    if somewhere and names.members[0].form is not Form.BODY and not name_words().courtesy.search(folded):
        return ()
    return tuple(found for found in contribution_from_parts(name).values if found.agent)
