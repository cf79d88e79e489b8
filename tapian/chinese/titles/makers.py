"""The makers that a title names with their roles, and the script and language that it names."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.folding import fold
from tapian.chinese.responsibility import parse_responsibility
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.term_lists import any_of, labels
from tapian.chinese.titles.names import famous_names, final_name, is_name, is_plainly_a_name
from tapian.chinese.titles.nouns import last_noun
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import NUMERAL, ending, listed, one_of, opening, pattern
from tapian.chinese.vocabulary import lineage
from tapian.model.claims import Claim
from tapian.model.values import Contribution

_MOST_MAKERS = 3
_LONGEST_STATEMENT = 30
_WORKS = frozenset(f"artifact-type/{slug}" for slug in ("literature", "canonical-text", "model-calligraphy"))


class Makers(NamedTuple):
    claims: list[Claim]
    rest: Stretch  # what they made


class _Grammar:
    def __init__(self) -> None:
        script = f"{one_of('scripts')}(?!{one_of('after_no_script')})"
        self.role = re.compile(f"{one_of('not_roles')}|(?P<role>(?:撰文?并|御)?{script}|{one_of('roles')}|跋$)")
        self.script = re.compile(script)
        self.gathered = re.compile("集[晋唐]?(.{2,4}?)(?:行?书|字)")
        self.monk = re.compile(f"{one_of('monks')}[^等为及并师氏人众]{{2}}")
        self.sponsor = re.compile(
            f"(?P<who>.{{2,24}}?)(?P<others>等?{NUMERAL}余?人等?|等|夫妻|夫妇|兄弟)?(?:为.{{1,16}}?)?敬?[铜石]?造"
        )
        languages = (label for label in labels("language") if len(label) > 2 and label[-1] in "文字")
        self.language = re.compile(any_of(set(languages) - {"无文字", "文言文", "多种文字"}))


@definitions.cached
def _grammar() -> _Grammar:
    return _Grammar()


@definitions.cached
def _contribution(name: str, role: str) -> Contribution | None:
    vouched = [] if _grammar().monk.fullmatch(fold(name)) else [name]
    found = [one for one in parse_responsibility(name + role, vouched).values if one.agent and one.roles]
    if len(found) != 1 or not found[0].agent or not name.endswith(found[0].agent.name):
        return None
    # A freehand copy is named after the man who wrote it out.
    return replace(found[0], roles=("role/calligrapher",)) if fold(role) == "临" else found[0]


def _maker(phrase: Stretch, dynasty: Stretch, role: str) -> Stretch | None:
    """The name in the words before a role. A ruler is named with his dynasty: 唐玄宗."""
    words, text = name_words(), phrase.folded
    if words.ruler.fullmatch(text):
        return dynasty + phrase if dynasty or text in listed("sole_rulers") else None
    if role.startswith("御"):  # 劉銘傳御製碑 was composed for him
        return None
    if text in famous_names() or _grammar().monk.fullmatch(text):
        return phrase
    if len(text) > 2 and text[0] in words.bare_dynasties:  # of a second maker: 夢英書|唐程浩撰
        is_dynasty = text[1:] in famous_names() or (text[0] in words.usual_dynasties and is_name(text[1:]))
        if is_dynasty or words.ruler.fullmatch(text, 1):
            return phrase if words.ruler.fullmatch(text, 1) else phrase[1:]
    found = final_name(phrase)
    return found.name if found and (len(role) > 1 or role == "撰" or is_plainly_a_name(found)) else None


def _before_role(phrase: Stretch, dynasty: Stretch, role: str) -> tuple[Stretch | None, bool]:
    """The name before a role, and whether it may be one character longer."""
    adverb = ending(phrase.folded, listed("adverbs")) if phrase.folded not in famous_names() else ""
    shorter = _maker(phrase[: -len(adverb)], dynasty, role) if adverb else None
    name = shorter or _maker(phrase, dynasty, role)
    may_run_on = (shorter is not None and len(adverb) == 1) or role in listed("namelike_scripts")
    return name, bool(name and may_run_on and len(name) == 2 and name.folded not in famous_names())


def _first_maker(body: Stretch, dynasty: Stretch, is_remark: bool) -> tuple[Claim, int] | None:
    """The first maker, and where his role ends."""
    text = body.unquoted
    doubt = re.match("传为?(?=...)", text)
    start = doubt.end() if doubt else 0
    for found in _grammar().role.finditer(text, start, _LONGEST_STATEMENT):
        role = found["role"]
        name, may_run_on = _before_role(body[start : found.start()].strip(), dynasty, role) if role else (None, False)
        if not name:
            continue
        may_be_in_name = len(role) == 1 and not is_remark and name.folded not in famous_names()
        if may_be_in_name and _names_no_work(body[found.end() :]):
            continue
        if share := _contribution(name.plain, body.matched(found).plain):
            after = body.folded[found.end() :]
            # He who 題 a poem may only have composed it, and he who 題 a rubbing made no part of the stone.
            is_vague = role == "题" and not after.startswith(("“", "「"))
            doubtful = bool(doubt) or may_run_on or is_vague or after.startswith("?")
            return Claim(share, (name + body.matched(found)).written, doubtful), found.end()
    return None


def _names_no_work(rest: Stretch) -> bool:
    """In 王玉書墓誌 and 王玉書妻某氏墓誌, the 書 is part of the name."""
    noun = last_noun(rest)
    is_bare = noun and not noun.before and not any(_WORKS.intersection(lineage(kind)) for kind in noun.kind.types)
    goes_on = re.match("[妻母等造及暨为之并]|夫[人妇妻]|先生|德政|去思", rest.folded)
    return bool(is_bare or goes_on or not HAN.search(rest.folded))


def read_makers(body: Stretch, dynasty: Stretch, *, is_remark: bool = False) -> Makers:
    claims: list[Claim] = []
    if gathered := _gathered(body):
        return gathered
    while len(claims) < _MOST_MAKERS and (found := _first_maker(body, dynasty, is_remark)):
        claims.append(found[0])
        body, dynasty = body[found[1] :].strip(" 、"), dynasty[:0]
    return Makers(claims, body) if claims or is_remark else _implied_maker(body)


def _gathered(body: Stretch) -> Makers | None:
    """懷仁集王羲之書: the characters are those of the calligrapher, whoever gathered them."""
    found = _grammar().gathered.search(body.unquoted, 0, _LONGEST_STATEMENT)
    if not found or found[1] not in famous_names() or not (share := _contribution(body.matched(found, 1).plain, "書")):
        return None
    return Makers([Claim(share, body.matched(found).written)], body[found.end() :])


def _implied_maker(body: Stretch) -> Makers:
    """A maker without a role word: a calligrapher before the name of his work, or a famous man before 題名."""
    name = opening(body.folded, famous_names())
    rest = body[len(name) :].strip()
    is_calligrapher = name in listed("calligraphers", "calligrapher_aliases")
    is_other = re.match(f".?(?:墓|碑|神道|之[墓碑])|{one_of('other_work')}|等?题(?![名字]|记$)", rest.folded)
    if not name or is_other or pattern("about_a_person").search(rest.folded):
        return Makers([], body)
    if re.match("等?题[名记字]", rest.folded):
        role = "題"
    elif pattern("models").search(rest.folded) or (is_calligrapher and _is_written_out(rest)):
        role = "書"
    else:
        return Makers([], body)
    share = _contribution(body[: len(name)].plain, role)
    claims = [Claim(replace(share, role_text=""), body.written)] if share else []
    return Makers(claims, rest)


def _is_written_out(work: Stretch) -> bool:
    """Whether what follows a calligrapher's name is a text in his hand, and not about him: 劉墉德政碑, 米芾拜石圖."""
    is_about = re.match("[父子女孙兄弟侄]|家族", work.folded) or re.search("[诗图]$|处碑", work.folded)
    return len(work) > 2 and not is_about and not _names_no_work(work)


def sponsor_claims(body: Stretch, *, in_doubt: bool) -> Iterator[Claim]:
    """The person who had an image made: 楊大眼造像記, 比丘惠感為亡父母造彌勒像."""
    found = _grammar().sponsor.match(body.unquoted)
    if not found or "为" in found["who"]:
        return
    who = body.matched(found, "who")
    person = final_name(who)
    name = who if _grammar().monk.fullmatch(who.folded) else None
    is_shown = person and (person.name.folded in famous_names() or person.name.folded in listed("worshipped"))
    if person and not is_shown and (found["others"] or is_plainly_a_name(person)):
        name = person.name
    if name and (share := _contribution(name.plain, "造")):
        words = name + body[found.end() - 1 : found.end()]
        may_run_on = len(name) == 2 and body.folded[len(who)] in "敬石"  # 宋叔敬造像, 王安石造像
        doubtful = may_run_on or (in_doubt and len(name) == len(who))
        yield Claim(replace(share, and_others=bool(found["others"])), words.written, doubtful)


def script_claims(words: Stretch) -> Iterator[Claim]:
    """The scripts and the languages that are named, except the script of a heading or a lid."""
    grammar, text = _grammar(), words.unquoted
    for found in grammar.script.finditer(text):
        script = labels("script").get(found[0]) or labels("script").get(found[0].removesuffix("书"))
        is_of_a_part = re.search("[额盖]", text[max(0, found.start() - 1) : found.end() + 1])
        if script and not is_of_a_part and _stands_clear(words[: found.start()].strip(), found[0]):
            yield Claim(script, words.matched(found).written)
    for found in grammar.language.finditer(text):
        yield Claim(labels("language")[found[0]], words.matched(found).written)


def _stands_clear(before: Stretch, script: str) -> bool:
    """Whether the name of a script cannot be the end of a person's name and the word 書."""
    if not before or before.folded in famous_names() or script not in listed("namelike_scripts"):
        return len(before) != 1
    person = final_name(before)
    return person is not None and len(person.name) > 2
