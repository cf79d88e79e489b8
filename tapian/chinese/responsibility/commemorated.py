"""The person of an epitaph or a memorial stele (誌主), as a column gives it: （唐）朝議郎王訓（字庭訓）."""

import re
from collections.abc import Iterator

from tapian.chinese.characters import DESCRIBED, STAND_IN
from tapian.chinese.enclosures import ROUND, masked, split_outside
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.agents import described_agent, is_doubt
from tapian.chinese.responsibility.descriptions import describes_person, name_words
from tapian.chinese.responsibility.full_names import is_full_name
from tapian.chinese.responsibility.names import Form, read_names
from tapian.model.values import Agent

_LONGEST_ENTRY = 100
_ASIDE = re.compile(rf"{ROUND}|^\[[^\[\]]{{1,6}}\](?=..)")
_BETWEEN = r"[;、。\n]|(?<=..)(?:[及暨并]其?|与其?)(?=妻|夫人|继室)"
_SPOUSE = re.compile(".*(?:妻|夫人|继室|元配|之[女母子父])(?=..)")
_RANK = re.compile(".*(?:[公郡县]主|故)(?=..)")
_TABOO = re.compile("(.{1,2}?)(?:府君|使君|先生|[君公]),?讳(.{1,2})")
_COURTESY = re.compile("(?<=..)[, ]?[字号].{1,4}$|(?:夫妇|夫妻)(?:合葬)?$")


def parse_commemorated(text: str) -> list[Agent]:
    """The people whose full names a cell gives. 王君, 李氏 and 不詳 and 王訓妻李氏 make nobody."""
    entries = (entry for entry in split_outside(text, _BETWEEN) if len(entry) <= _LONGEST_ENTRY)
    return list(dict.fromkeys(agent for entry in entries for agent in _people(entry)))


def _people(entry: str) -> Iterator[Agent]:
    asides = [found.span() for found in _ASIDE.finditer(masked(entry))]
    remarks = [entry[start + 1 : end - 1].strip() for start, end in asides]
    words = "".join(one for at, one in enumerate(entry) if not any(start <= at < end for start, end in asides)).strip()
    if any(map(is_doubt, remarks)) or "?" in fold(words):
        return
    if courtesy := _COURTESY.search(fold(words)):
        words = words[: courtesy.start()]
    if taboo := _TABOO.fullmatch(fold(words)):  # 王君諱訓
        words = words[slice(*taboo.span(1))] + words[slice(*taboo.span(2))]
    pieces = split_outside(words.replace("[", "").replace("]", ""), r"[,\s·]")
    remarks += [piece for piece in pieces if describes_person(piece)]
    named = [piece for piece in pieces if not describes_person(piece)]
    if len(named) == 2 and len(named[0]) == 1:  # 王 訓
        named = ["".join(named)]
    for index, piece in enumerate(named):
        lead, name = _split_described_name(piece)
        if not name or (index and not is_full_name(DESCRIBED.sub(STAND_IN, piece))):
            return  # what follows is a remark: 王訓，太原人
        yield described_agent(name, [*remarks, lead], False)


def _split_described_name(text: str) -> tuple[str, str]:
    """As `_split_name`, where ⿰山卯 counts as one character."""
    descriptions = iter(DESCRIBED.findall(text))
    lead, name = (
        re.sub(STAND_IN, lambda found: next(descriptions, found[0]), part)
        for part in _split_name(DESCRIBED.sub(STAND_IN, text))
    )
    return lead, name


def _split_name(text: str) -> tuple[str, str]:
    """The words that describe a person, and the full name after them, if there is one."""
    folded = fold(text)
    if is_full_name(text):
        return "", text
    if spouse := _SPOUSE.match(folded):
        return "", text[spouse.end() :] if is_full_name(text[spouse.end() :]) else ""
    rank = name_words().title.match(folded) or _RANK.match(folded)
    if rank and is_full_name(name := text[rank.end() :]):
        return ("", "") if len(name) > 2 and name[-1] in "女子男孫孙弟" else (text[: rank.end()], name)  # 刺史王訓女
    names = read_names(folded, True)
    if not names or len(names.members) > 1 or names.attributed or names.members[0].form is not Form.PERSON:
        return "", ""
    start, end = names.members[0].start, names.members[0].end
    lead, name = text[:start], text[start:end]
    return (lead, name) if is_full_name(name) and not name_words().ruler.fullmatch(fold(name)) else ("", "")
