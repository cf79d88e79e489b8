"""Reads a person's name where English prose gives one: "the monk Huairen 懷仁", "Yan Zhenqing (709-85)"."""

import re
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.folding import fold
from tapian.chinese.pinyin import pinyin, syllables
from tapian.chinese.term_lists import WordLists
from tapian.english.dates.names import period_name
from tapian.english.romanisation import letters, syllable_count, wade_giles
from tapian.english.words import HAN_WORD, PROSE, Passage, plain
from tapian.model.values import Agent

_LONGEST_TITLE = 60
_WORD = r"[A-Z][a-z]*(?:['-](?!s\b)[A-Za-z]+){0,4}"
_NAME = re.compile(rf"{_WORD}(?: (?!(?:In|On|Of|At|By|For|From|With|And)\b){_WORD}){{0,3}}(?![\w-]|'(?!s\b))")
_CHARACTERS = re.compile(rf"(?:'s)? ?(?:({HAN_WORD})|\(({HAN_WORD})(?:\)|(?=,)))")
_BRACKET = re.compile(r" ?[(,][^()]{0,60}\)")
_LIFE = re.compile(r"(?:\(|, )(?:(\d{2,4}) ?- ?(\d{1,4})|d\. (\d{2,4}))\)")
_JAPANESE = re.compile(r"(?:(?:sh|ch|ts|[kgsztdnhbpmr]y?|[fjwy])?[aiueo]n?|([kstp])(?=\1)){2,6}")


class FoundName(NamedTuple):
    agent: Agent
    end: int


@definitions.cached
def _stretches(title: str) -> tuple[tuple[str, list[str]], ...]:
    """Each run of a title's characters that is as long as a name, with its syllables."""
    characters = "".join(HAN.findall(title))[:_LONGEST_TITLE]
    sounds = pinyin(characters).replace("v", "u").split()
    cuts = (slice(start, start + length) for length in (2, 3, 4) for start in range(len(sounds) - length + 1))
    found = ((characters[cut], sounds[cut]) for cut in cuts if characters[cut] in title)
    return tuple(found) if len(sounds) == len(characters) else ()


def _spellings(sounds: list[str]) -> tuple[str, str]:
    return "".join(sounds), letters("".join(map(wade_giles, sounds)))


@definitions.cached
def _spelled_in(title: str, name: str) -> str:
    """The characters in a record's title that a romanised name spells, if any do."""
    spelled = letters(name)
    return next((characters for characters, sounds in _stretches(title) if spelled in _spellings(sounds)), "")


def contradicts_title(agent: Agent, title: str) -> bool:
    """Whether a name in pinyin and the title differ by one syllable, so that one has a slip: Wang Siniang, 伍四娘."""
    name = syllables(plain(agent.name)) or []
    return any(
        len(sounds) == len(name) and sum(one != other for one, other in zip(sounds, name, strict=True)) == 1
        for _, sounds in _stretches(title)
    )


@definitions.cached
def _addresses() -> frozenset[str]:
    return WordLists("persons").words("addresses") | WordLists("names").words("titles")


def _is_an_address(characters: str) -> bool:
    """王君, 李將軍 and 蘇常侍 address a person, and do not name one."""
    folded = fold(characters)
    return folded[1:] in _addresses() or folded.endswith(tuple(map(fold, PROSE.words("address_endings"))))


def _is_whole_name(words: list[str]) -> bool:
    """Yan Zhenqing, Huaisu and Ichikawa Beian are; Yan, Wang Mou, Lady Sun and Shaolin Temple are not."""
    if words[-1] in PROSE.words("not_names") or words[0] in PROSE.words("not_surnames"):
        return False
    counts = [syllable_count(word) for word in words]
    if all(counts):
        is_bare_title = len(words) == 1 and period_name(words[0])  # Taizong, of which dynasty?
        return 2 <= sum(counts) <= 5 and not is_bare_title
    return len(words) == 2 and all(len(word) < 14 and _JAPANESE.fullmatch(word) for word in words)


def _life_dates(bracket: str) -> str:
    found = _LIFE.search(bracket)
    if not found:
        return ""
    born, died = found[1] or "?", found[2] or found[3]
    return f"{born}-{born[: max(len(born) - len(died), 0)] if found[1] else ''}{died}"


def _after_descriptions(passage: Passage, start: int) -> int:
    """Past "the Tang dynasty monk", "her husband's brother" and "his son,"."""
    source = (
        r"(?:(?:<descriptions>|<kin>)(?:'s)? |<kin>, (?=[a-z'-]+ [a-z])"
        r"|(?<=the )(?:[a-z]+ ){1,2}(?=<descriptions> (?!<rulers>))(?!the )){0,6}"
    )
    found = PROSE.pattern(source).match(passage.lower, start)
    return found.end() if found else start


def _ruler(passage: Passage, start: int) -> FoundName | None:
    """The Qianlong emperor, or Emperor Taizong of the Tang. A title without its dynasty could be anyone's."""
    source = (
        r"(?:the )?(?P<name>(?P<era>[a-z'-]+) emperor"
        r"|<rulers> (?P<title>[a-z'-]+)(?: of (?:the )?(?P<dynasty>(?:[a-z]+ern )?[a-z']+))?)"
    )
    found = PROSE.pattern(source).match(passage.lower, start)
    name = found and period_name(found["era"] or found["dynasty"] or found["title"])
    if not (found and name and (name.dynasties if found["dynasty"] else name.eras and not name.rulers)):
        return None
    return FoundName(Agent(passage.written[slice(*found.span("name"))]), found.end())


def _stands_alone(passage: Passage, name: re.Match[str]) -> bool:
    """A name before a noun only qualifies it: "the Le'an princess", "Qufu citizens". ☐ leaves it incomplete."""
    goes_on = PROSE.pattern(r" (?!<after_types>|<after_names>|<topics>|<doubt>|[a-z]+(?:ed|ing|ly)\b)[a-z]| ?[☐□]")
    return not goes_on.match(passage.text, name.end()) and not passage.lower.endswith(" the ", 0, name.start())


def name_at(passage: Passage, start: int, title: str) -> FoundName | None:
    """The person whose name, or a description and then the name, begins at `start`."""
    if ruler := _ruler(passage, start):
        return ruler
    start = _after_descriptions(passage, start)
    rank = PROSE.pattern(r"<rulers> (?=[a-z]+ [a-z])").match(passage.lower, start)
    found = _NAME.match(passage.text, rank.end() if rank else start)
    if not found or not _stands_alone(passage, found):
        return None
    words, romanized = found[0].lower().split(), passage.written[found.start() : found.end()]
    beside = _CHARACTERS.match(passage.text, found.end())
    characters = (beside[1] or beside[2]).replace(" ", "") if beside else ""
    if not _is_whole_name(words):
        return None
    count = sum(map(syllable_count, words))
    if (
        len(characters) != count
        and all(map(syllable_count, words))
        and letters(pinyin(characters)) != letters(romanized)
    ):
        characters = _spelled_in(title, romanized)  # Tang Taizong 太宗 gives only a part
    if _is_an_address(characters):
        return None
    end = beside.end() if beside else found.end()
    bracket = _BRACKET.match(passage.text, end)
    bracket = bracket if bracket and (bracket[0].lstrip()[0] == "(" or (beside and beside[2])) else None
    life_dates = _life_dates(bracket[0]) if bracket else ""
    agent = Agent(characters or romanized, romanized=romanized if characters else "", life_dates=life_dates)
    is_doubt = bracket and PROSE.pattern(r"<doubt>|\(\?\)").search(bracket[0].lower())
    return FoundName(agent, bracket.end() if bracket and not is_doubt else end)
