"""Scripts and languages in English, pinyin and Wade-Giles: "clerical script", "kai shu", "in Manchu"."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.pinyin import pinyin
from tapian.chinese.term_lists import labels
from tapian.chinese.vocabulary import concept
from tapian.english.clauses import Clause, clauses
from tapian.english.romanisation import wade_giles
from tapian.english.words import HAN_WORD, PROSE, Passage, any_phrase
from tapian.model.claims import Claim
from tapian.model.findings import Parsed
from tapian.model.values import ConceptId, Writing

_AND = r"(?:,? and |, | ?[/&] ?)"
_GLOSS = rf"(?: ?\(_*\)| {HAN_WORD})?"
_MANNER = r"(?:large |small |fine |elegant |early |archaic )??"
_IN_LANGUAGES = (
    r"(?:(?:the )?(?:text|inscriptions?) (?:is |are )?)?(?:written |inscribed )?"
    rf"in ((?:<languages>{_AND}){{0,5}}<languages>)(?: scripts?)?$"
)
_LAYOUT = re.compile(
    r"\b(\d{1,3}) (?:lines|columns)(?:,| of| with) (\d{1,3}) characters"
    r"(?: each| (?:per|a|to a|in each) (?:line|column))"
)


@definitions.cached
def _romanised() -> dict[str, ConceptId]:
    """The scripts by the spellings of their Chinese names. "Xing kai" needs no "shu"."""
    found: dict[str, ConceptId] = {}
    for label, script in labels("script").items():
        if not label.isascii() and 2 <= len(label) <= 3 and label[-1] in "书楷草篆隶分":
            sounds = pinyin(label).split()
            for spelled in (sounds, list(map(wade_giles, sounds))):
                found |= {joint.join(spelled): script for joint in ("", " ", "-")}
    return found


@definitions.cached
def _script_name() -> str:
    return f"(?:{any_phrase(_romanised())}|{any_phrase(PROSE.words('scripts'))})"


@definitions.cached
def _script_list(needs_noun: bool) -> str:
    """English names need the word "script" in prose: "in running and cursive script"."""
    noun = r"(?:[ -](?:scripts?|style|characters|calligraphy)\b)"
    last = (
        rf"(?:{any_phrase(_romanised())}{noun}?|{any_phrase(PROSE.words('scripts'))}{noun}{'' if needs_noun else '?'})"
    )
    return rf"(?:{_script_name()}{noun}?{_GLOSS}{_AND}){{0,3}}{last}"


def _scripts(words: str) -> tuple[ConceptId, ...]:
    names = PROSE.pattern(_script_name()).findall(words)
    return tuple(dict.fromkeys(_romanised().get(name) or f"script/{PROSE.meanings('scripts')[name]}" for name in names))


def _part(words: str) -> str:
    faces = [PROSE.meanings("faces")[face] for face in PROSE.pattern("<faces>").findall(words)]
    return concept(f"face/{faces[-1]}").preferred["zh-hant"] if faces and faces[-1] != "front" else ""


def _claim(clause: Clause, start: int, end: int, before: str, after: str = "") -> Claim:
    words, part = clause.words(start, end), _part(before) or _part(after)
    doubtful = clause.doubts(end) or clause.bare.startswith(" or ", end)
    return Claim(Writing(words, part, _scripts(clause.bare[start:end])), words, doubtful)


def listed_scripts(clause: Clause, *, is_cell: bool = False) -> Claim | None:
    """A clause that only names scripts, with or without a label: "Script style: kai shu"."""
    label = PROSE.pattern("(?:<script_labels>|calligraphy) ?: *").match(clause.bare)
    source = rf"(?:<doubt> )?(?:in )?{_MANNER}({_script_list(not (label or is_cell))}){_GLOSS}\??(?:$|,)"
    found = PROSE.pattern(source).match(clause.bare, label.end() if label else 0)
    is_a_name = found and not (label or is_cell) and re.fullmatch("[A-Z][a-z]+ [A-Z][a-z]+", clause.passage.text)
    return _claim(clause, *found.span(1), "") if found and not is_a_name else None


def script_claims(clause: Clause) -> Iterator[Claim]:
    """Reads "in clerical script", for the main text or for the face that is named just before."""
    source = rf"(?:\bin (?:the |an? )?{_MANNER}|(?<=, )|<faces>: )({_script_list(True)})"
    done = 0
    for found in PROSE.pattern(source).finditer(clause.bare, 0, clause.end):
        before = (
            clause.bare[done : found.start(1)].rpartition(", ")[2]
            if found[0] == found[1]
            else clause.bare[done : found.start(1)]
        )
        after = PROSE.pattern(r" (?:on the |for the )?<faces>").match(clause.bare, found.end())
        is_name = clause.passage.text[found.start(1)].isupper() and "script" not in found[1]
        is_told = found.start() > clause.topic and not re.search(
            r", (?:and )?(?:[a-z]+ ){0,2}$", clause.bare[: found.start()]
        )
        if not is_name and not is_told:
            yield _claim(clause, *found.span(1), before, after[0] if after else "")
        done = found.end()
    if (layout := _LAYOUT.search(clause.bare, 0, clause.topic)) and not _part(clause.bare[: layout.start()]):
        words = clause.words(*layout.span())
        yield Claim(Writing(words, lines=int(layout[1]), characters_per_line=int(layout[2])), words)


def language_claims(clause: Clause) -> Iterator[Claim]:
    """Not the languages of Europe, which are a catalogue's or a translation's."""
    if found := PROSE.pattern(_IN_LANGUAGES).match(clause.bare):
        for name in PROSE.pattern("<languages>").findall(found[1]):
            if language := labels("language").get(name):
                yield Claim(language, clause.words(*found.span()))


def parse_english_scripts(text: str) -> Parsed[Writing]:
    """Reads a cell of scripts, such as "kai shu" or "clerical; heading in seal script". A doubtful one is left out."""
    writings: dict[Writing, None] = {}
    for clause in clauses(Passage.of(text)):
        listed = listed_scripts(clause, is_cell=True)
        for claim in [*filter(None, [listed]), *script_claims(clause)]:
            if isinstance(claim.value, Writing) and not claim.doubtful:
                writings[claim.value] = None
    return Parsed(tuple(writings))
