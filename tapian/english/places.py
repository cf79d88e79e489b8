"""Where an English text says that a stone stood, was dug up or is kept."""

import re
from collections.abc import Iterator

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.places import UNREAD_PLACE
from tapian.english.clauses import Clause, clause_of, clauses, verbs_before
from tapian.english.dates.reading import date_at
from tapian.english.place_names import Level, Located, locate, split_after_province
from tapian.english.words import HAN_WORD, PLACES, PROSE, Passage, any_phrase
from tapian.model.claims import Claim
from tapian.model.findings import Parsed
from tapian.model.values import HistoricalDate, Stay, Whereabouts

_MOST_LEVELS = 6
_JOINT = re.compile(r" ?(?:\([A-Za-z]+\))?(?:,? (?:in|at|near)|,) (?:the )?| \((?=[A-Z][a-z]+(?: [Pp]rovince)?\))")
_CELL_LEVEL = re.compile(r"--|[,()>:]| (?:in|at|near) ")
_PROVINCE_AND_COUNTY = re.compile(r" ?[A-Z][a-z]+ [A-Z][a-z']+(?: [Xx]ian| [Ss]hi)?\.?")
_PREPOSITION = (
    r"\b(?:<visits>(?: to| of)?|at|in|on|from|near|outside|overlooking|(?<=visit )to|(?<=moved )to|(?<=ferred )to|"
    r"(?<=located )to|(?<=now held )by|<parts_of_places>(?: \(_*\))? of) (?:the (?:<site_nouns> )?)?"
)
_OF_BUILDING_WORKS = r"(?:commemorat|record|concern)[a-z]+ (?:the )?(?:[a-z]+ and )?<building_works> of (?:the )?"


@definitions.cached
def _level() -> re.Pattern[str]:
    generic = any_phrase((*PLACES.words("sites"), *PLACES.words("levels"), "museum", "bei lin", "bo wu guan"))
    word = r"(?:Mt\.|[A-Z][A-Za-z'-]*)"
    of = "(?:(?<=Forest )|(?<=Museum )|(?<=Temple )|(?<=Institute )|(?<=University ))of"
    names = rf"{word}(?: (?:{word}|{generic}|{of})){{0,6}}"
    return re.compile(rf"(?:{any_phrase(PLACES.words('modern'))} )?({names}(?: {HAN_WORD}| \({HAN_WORD}\))?)")


def _place_at(passage: Passage, start: int) -> tuple[Located, int]:
    levels: list[Level] = []
    ends = [start]
    while len(levels) < _MOST_LEVELS and (found := _level().match(passage.text, start)):
        levels.append(Level.of(passage.written[found.start(1) : found.end()]))
        ends.append(found.end())
        joint = _JOINT.match(passage.text, found.end())
        if not joint:
            break
        start = joint.end()
    located = locate(tuple(levels)) if levels else Located(None, None, 0)
    end = ends[min(located.used, len(levels))]
    # In "the Shandong style" and "Luoyang's governor" the name only describes something else.
    goes_on = re.match(
        r"'s\b| (?!(?:in|at|on|by|and|during|with|for|to|since|until|from|near|as|\w+ed)\b)[a-z]",
        passage.lower[end : end + 20],
    )
    return (Located(None, None, 0) if goes_on else located), end


def _stay(verbs: list[str]) -> Stay | None:
    stays = PROSE.meanings("stays")
    if not verbs:
        return Stay.UNSPECIFIED
    if verbs[-1] in stays:
        is_qualified = len(verbs) > 1 and verbs[-2] in ("now", "formerly", "previously", "currently", "originally")
        is_plain = stays[verbs[-1]] in (Stay.KEPT, Stay.UNSPECIFIED) and verbs[-1] not in ("now", "currently")
        return Stay(stays[verbs[-2] if is_qualified and is_plain else verbs[-1]])
    is_cutting = PROSE.meanings("dating").get(verbs[-1]) in ("carved", "dated") or verbs[-1].startswith("dedicat")
    return Stay.UNSPECIFIED if is_cutting or verbs[-1] in PROSE.words("recut") else None


def _year_beside(clause: Clause, start: int, end: int) -> HistoricalDate | None:
    """The year of "unearthed in 1952 at Xi'an" or "unearthed at Xi'an in 1952"."""
    before = re.search(r"\bin (\d{4}),? $", clause.bare[:start])
    after = re.compile(r",? in (\d{3,4})\b").match(clause.bare, end)
    year = before or after
    found = date_at(clause.passage.cut(0, year.end(1)), year.start(1)) if year else None
    return found.date if found else None


def _may_be_a_home(clause: Clause, start: int, located: Located) -> bool:
    """Whether a place that no verb governs follows a person: "Epitaph of Wang Ren, from Taiyuan"."""
    before = clause.bare[:start]
    if not PROSE.pattern(
        r"(?:<commemorating>|stele|portrait|image|statue) (?:of|for|to) |\b(?:by|hand of|calligraphy of) "
    ).search(before):
        return False
    words = clause.bare[start : start + 80]
    is_site = PLACES.pattern("<sites>|cliffs?|tombs?|wall|[a-z]shan\\b").search(words)
    return not (is_site or located.keeper or PROSE.pattern("mountainside|cliff|votive").search(before))


def _topic_stay(clause: Clause, start: int, located: Located) -> Stay | None:
    """A stele that tells of works or rites at a site may stand there. Other events may have happened anywhere."""
    topic = clause.bare[clause.topic : clause.bare.find(" ", start)]
    opening = PROSE.pattern(r"(?:commemorat|record|concern|request)[a-z]+ .*<works>").match(topic)
    is_told_of_person = re.search(r"\b(?:who|whose|which|after|against|battle|born|died|death)\b", topic)
    is_plain = (
        opening
        and not is_told_of_person
        and verbs_before(clause, start, min(clause.topic + opening.end(), start)) is not None
    )
    return Stay.UNSPECIFIED if is_plain and located.is_exact and not located.keeper else None


def _is_at_the_site(clause: Clause, start: int, verb: str, located: Located, is_monument: bool) -> bool:
    """A tomb stele stands at the grave. What was written on a visit, or made or offered at a temple, may be there."""
    act = PROSE.meanings("dating").get(verb)
    if act == "buried":
        return is_monument and not re.search("re-?(?:buri|interr)", clause.bare)
    if not located.is_exact:
        return False
    if act == "made" or verb in PROSE.words("rites"):
        return clause.bare.startswith("at ", start)
    return _follows_a_visit(clause, start)


def _follows_a_visit(clause: Clause, start: int) -> bool:
    opens_visit = PROSE.pattern("<visits>").match(clause.bare, start)
    return bool(opens_visit or PROSE.pattern("<visits> (?:to )?the [^,]*$").search(clause.bare, 0, start))


def _is_of_a_visit_or_rite(clause: Clause, start: int, verb: str) -> bool:
    """Whether someone went or sacrificed there, with no word that the stone was written, cut or kept there."""
    if verb in PROSE.meanings("stays") or PROSE.meanings("dating").get(verb) == "carved":
        return False
    if verb == "written":  # a visitor's own writing is cut where it was left, but a composed text may be cut anywhere
        return False
    return verb in PROSE.words("rites") or _follows_a_visit(clause, start)


def _is_tied_to_the_stone(clause: Clause, start: int) -> bool:
    """Whether the place of an event is also the stone's: it is cut on the spot, or is of the works at a named site."""
    if PROSE.pattern("<cut_on_the_spot>").search(clause.bare, 0, min(start, clause.topic)):
        return True
    told = PROSE.pattern(_OF_BUILDING_WORKS).match(clause.bare, clause.topic) if start > clause.topic else None
    if not told or PROSE.pattern("<passing_events>").search(clause.bare, clause.topic, start):
        return False
    return clause.passage.text[told.end() : told.end() + 1].isupper()


def _claim(clause: Clause, start: int, end: int, located: Located, is_monument: bool) -> Claim | None:
    verbs = verbs_before(clause, start)
    doubtful = clause.doubts(end) or located.is_misplaced or clause.bare.startswith((" or ", ", or "), end)
    if start > clause.topic:
        stay = _topic_stay(clause, start, located)
        doubtful = doubtful or not _is_tied_to_the_stone(clause, start)
        if (
            not stay
            and verbs
            and PROSE.pattern(r", (?:and )?(?:<stays> ){1,2}(?:in \d+ )?$").search(clause.bare[:start])
        ):
            stay, doubtful = _stay(verbs), True
    else:
        stay = None if verbs is None else _stay(verbs)
        if not stay and _is_at_the_site(clause, start, verbs[-1] if verbs else "", located, is_monument):
            stay = Stay.UNSPECIFIED
        if _is_of_a_visit_or_rite(clause, start, verbs[-1] if verbs else ""):
            doubtful = doubtful or not _is_tied_to_the_stone(clause, start)
        doubtful = doubtful or (verbs in ([], ["originally"]) and _may_be_a_home(clause, start, located))
    if not stay:
        return None
    keeper = located.keeper if stay not in (Stay.UNEARTHED, Stay.ERECTED) else None
    if not (keeper or located.place):
        return None
    stay = Stay.KEPT if keeper and stay is Stay.UNSPECIFIED else stay
    date = _year_beside(clause, start, end) if stay is Stay.UNEARTHED else None
    verb = clause.bare.rfind(verbs[-1], 0, start) if verbs and stay is not Stay.UNSPECIFIED else -1
    words = clause.words(verb if verb >= 0 else start, end)
    return Claim(Whereabouts(words, stay, located.place, keeper, date), words, doubtful)


def place_claims(clause: Clause, *, is_monument: bool = False) -> Iterator[Claim]:
    done = 0
    for found in PROSE.pattern(_PREPOSITION).finditer(clause.bare, 0, clause.end):
        if found.start() < done:
            continue
        located, end = _place_at(clause.passage, found.end())
        if located.place or located.keeper:
            done = end
            if claim := _claim(clause, found.start(), end, located, is_monument):
                yield claim


def listed_place(passage: Passage, stay: Stay) -> Whereabouts | None:
    """A text that is only a list of names, with a province or a well-known place among them."""
    cuts = [0, *(at for cut in _CELL_LEVEL.finditer(passage.text) for at in cut.span()), len(passage.text)]
    levels = [Level.of(passage.written[start:end]) for start, end in zip(cuts[::2], cuts[1::2], strict=True)]
    named = tuple(level for level in levels if level.written or level.characters)
    if len(named) == 1 and _PROVINCE_AND_COUNTY.fullmatch(passage.text):
        named = split_after_province(named[0])
    is_list = 0 < len(named) <= _MOST_LEVELS and all(level.written[:1].isupper() or level.characters for level in named)
    if not is_list or PROSE.pattern(r"<doubt>|<stays>|\bor\b|\bfrom\b|[?\d]").search(passage.lower):
        return None
    located = locate(named, is_cell=True)
    stay = Stay.KEPT if located.keeper and stay is Stay.UNSPECIFIED else stay
    words = passage.written.strip(" .")
    return Whereabouts(words, stay, located.place, located.keeper) if located.place or located.keeper else None


def bare_place_claims(clause: Clause, start: int) -> list[Claim]:
    """A county and its province with no word before them: "Cliff inscription, Cheng Xian, Gansu"."""
    located, end = _place_at(clause.passage, start)
    is_whole = end == len(clause.bare) and located.is_exact and not (located.keeper or located.is_misplaced)
    if not (is_whole and located.place and located.place.parent and HAN.search(located.place.key)):
        return []
    words = clause.words(start, end)
    return [Claim(Whereabouts(words, Stay.UNSPECIFIED, located.place), words, clause.doubts(end))]


def parse_english_places(text: str, stay: Stay = Stay.UNSPECIFIED) -> Parsed[Whereabouts]:
    """Reads a cell of English or romanised places, as `parse_whereabouts` reads a Chinese one.

    `stay` is that of the column, for a name that has no word of its own.
    """
    stays, findings = [], []
    for clause in clauses(Passage.of(text)):
        label = PROSE.pattern("<place_labels> ?: *").match(clause.bare)
        passage = clause.passage.cut(label.end() if label else 0)
        whole = listed_place(passage, stay)
        told = [claim.value for claim in place_claims(clause_of(passage)) if not claim.doubtful and not whole]
        found = [whole] if whole else [each for each in told if isinstance(each, Whereabouts)]
        stays += [Whereabouts(each.text, stay, each.place) if each.stay is Stay.UNSPECIFIED else each for each in found]
        if not found and not re.fullmatch(r"\W*(?:china|unknown|s\.l|n\.p)\W*", passage.lower):
            findings.append(UNREAD_PLACE.found(passage.written))
    return Parsed(tuple(stays), tuple(findings))
