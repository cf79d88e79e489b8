"""The type, the material and the faces that an English clause or a romanised title names."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.term_lists import term_lists
from tapian.english.clauses import Clause
from tapian.english.romanisation import Romanised, syllable_count
from tapian.english.words import PROSE, Passage, any_phrase, listed
from tapian.model.claims import Claim

_LONGEST_ENDING = 5
_WORD = re.compile(r"[\w'-]+")
_ON_STONE = re.compile(r"\b(?:engraved|carved|cut) (?:on|in) stone\b")
_TITLE_END = re.compile(r" ?[(\[:/=]| - |\.|$")
# What may follow the name of the type. Before another noun it only describes that noun: "Bell Tower", "mirror image".
_ENDS_NAME = r"$|[^ a-z'-]| [^a-z]| (?:<after_types>|<vessel_words>|<topics>|<doubt>|(?!located)[a-z]+(?:ed|ing)\b)"
_FACES = r"(?:the )?<faces>(?:(?:,| and|, and) (?:the )?<faces>){0,3}"


@definitions.cached
def _types() -> list[tuple[str, re.Pattern[str]]]:
    """The phrases of each type. A shape needs a word beside it, since "li" and "he" are also other words."""
    lists, vessel = term_lists("english"), any_phrase(PROSE.words("vessel_words"))
    found = [(slug, any_phrase(listed(words))) for slug, words in lists["types"].items()]
    for slug, words in lists["shapes"].items():
        glossed, bare = ([each for each in listed(words) if (" " in each) is spaced] for spaced in (True, False))
        found.append((slug, rf"{any_phrase(glossed)}|{any_phrase(bare)}(?= \(?{vessel}|(?<=\)$))"))
    return [(f"artifact-type/{slug}", re.compile(source)) for slug, source in found]


@definitions.cached
def _any_type() -> re.Pattern[str]:
    return re.compile(f"(?<![a-z])(?:{'|'.join(pattern.pattern for _, pattern in _types())})")


def _type_at(lower: str, start: int) -> tuple[str, int] | None:
    if not _any_type().match(lower, start):
        return None
    found = [(match.end(), slug) for slug, pattern in _types() if (match := pattern.match(lower, start))]
    end, slug = max(found)
    return slug, end


def opening_type(clause: Clause) -> tuple[str, int, int] | None:
    """The type that a clause opens with, and its place. Only names and a few plain words may stand before it."""
    leading, (_, text, lower) = PROSE.words("leading"), clause.passage
    for word in _WORD.finditer(clause.bare, 0, clause.topic):
        found = _type_at(lower, word.start())
        if found and ("(" in lower[word.start() : found[1]] or PROSE.pattern(_ENDS_NAME).match(lower, found[1])):
            return found[0], word.start(), found[1]
        is_name = text[word.start()].isupper() and not _is_a_noun(clause, word)
        if not (found or word[0] in leading or word[0][0] == "_" or is_name):
            break
    return None


def _is_a_noun(clause: Clause, word: re.Match[str]) -> bool:
    """Whether a capitalised word heads a phrase of its own, as Record does in "Record of the Stele"."""
    joined = PROSE.pattern("<after_types>").match(word[0]) or clause.bare.startswith(
        (" of ", " from ", " on "), word.end()
    )
    return bool(joined) or (not word.start() and not syllable_count(word[0]) and not _opens_name(clause, word))


def _opens_name(clause: Clause, word: re.Match[str]) -> bool:
    return word[0] in ("modern", "old") or clause.passage.text[word.end() + 1 : word.end() + 2].isupper()


def type_claims(clause: Clause) -> Iterator[Claim]:
    found = opening_type(clause)
    if not found:
        return
    concept, start, end = found
    doubtful = clause.doubts(end) or clause.bare.startswith(" or ", end)
    yield Claim(concept, clause.words(start, end), doubtful)
    if material := PROSE.pattern("(<materials>) (?:buddhist |daoist |votive |tomb )?$").search(
        clause.bare, 0, start
    ) or PROSE.pattern("(<materials>) ").match(clause.bare, start):
        yield Claim(
            f"material/{PROSE.meanings('materials')[material[1]]}", clause.words(material.start(), end), doubtful
        )
    if concept == "artifact-type/brick" and clause.bare.endswith("incised ", 0, start):
        yield Claim("material/brick", clause.words(start, end), doubtful)
    if concept == "artifact-type/epitaph-lid":
        yield Claim("face/lid", clause.words(start, end), doubtful)


def material_claims(clause: Clause, text: str) -> Iterator[Claim]:
    """A sentence that is only a material, or "engraved on stone" in a text that does not speak of wood too."""
    if clause.opens_sentence and (
        alone := PROSE.pattern("(?:white |black |gr[ae]y )?(<materials>)").fullmatch(clause.bare)
    ):
        if alone[1] != "lead":
            yield Claim(f"material/{PROSE.meanings('materials')[alone[1]]}", clause.words(*alone.span()))
    elif "wood" not in text and (cut := _ON_STONE.search(clause.bare, 0, clause.topic)):
        yield Claim("material/stone", clause.words(*cut.span()), clause.doubts(cut.end()))


def face_claims(clause: Clause) -> Iterator[Claim]:
    """A copy of "verso of stele only" shows one face. One that "includes verso of stele" shows the front too."""
    stele = r" of (?:the |a )?(?:[a-z'-]+ ){0,3}(?:stele|stela)\b"
    only = (
        rf"(?:rubbings? of )?(?P<faces>{_FACES})(?:(?: of (?:the )?<stones>)? only\b|{stele}(?= only|$|[,:]| with| \())"
    )
    includes = r"(?:this [a-z]+ )?(?:also )?includes (?:a )?(?:rubbings? of )?(?:title inscription,? and )?"
    also = rf"{includes}(?P<faces>{_FACES}){stele}"
    alone = PROSE.pattern(only).match(clause.bare)
    found = alone or PROSE.pattern(also).match(clause.bare)
    if found:
        faces = [PROSE.meanings("faces")[word] for word in PROSE.pattern("<faces>").findall(found["faces"])]
        for face in faces if alone else ["front", *faces]:
            yield Claim(f"face/{face}", clause.words(*found.span()), clause.doubts(found.end()))


@definitions.cached
def _endings() -> Romanised[str]:
    table: Romanised[str] = Romanised()
    for characters, concepts in PROSE.meanings("title_endings").items():
        table.add(characters, concepts)
    return table


def romanised_title_claims(title: Passage) -> list[Claim]:
    """The type that the last syllables of a title in pinyin or Wade-Giles give: Cao Quan bei.

    They must be in lower case, for Liu Bei is a person.
    """
    end = _TITLE_END.search(title.text)
    words = list(_WORD.finditer(title.text, 0, end.start() if end else 0))
    if not all(syllable_count(word[0]) for word in words):
        return []
    for first in words[max(len(words) - _LONGEST_ENDING, 1) :]:
        ending = title.cut(first.start(), words[-1].end())
        if ending.text.islower() and len(found := _endings().find(ending.lower)) == 1:
            return [Claim(concept, ending.written) for concept in found[0].split()]
    return []
