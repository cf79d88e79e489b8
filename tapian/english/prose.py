"""Reads an English note, summary or title clause by clause, and then weighs the clauses against each other."""

import re
from collections.abc import Iterator

from tapian.english.artifacts import face_claims, material_claims, opening_type, romanised_title_claims, type_claims
from tapian.english.carvings import RECUT, carving_claims, loss_claims, unread_carving_claims
from tapian.english.clauses import FINITE_VERB, Clause, clause_of, clauses
from tapian.english.date_claims import date_claim, rubbing_claim
from tapian.english.dates.reading import whole_date
from tapian.english.impressions import ink_claims, rubbing_date
from tapian.english.links import link_claims
from tapian.english.people import attributed_names, commemorated_claims, maker_claims
from tapian.english.places import bare_place_claims, listed_place, place_claims
from tapian.english.scripts import language_claims, listed_scripts, script_claims
from tapian.english.stone_dates import burial_claims, stone_date_claims
from tapian.english.weighing import Said, dynasty_claims, weighed
from tapian.english.words import DATES, PROSE, Passage
from tapian.model.claims import Claim, TextContext
from tapian.model.elements import Element, TitleKind
from tapian.model.values import Agent, Contribution, HistoricalDate, Stay, Whereabouts, Writing

_LONGEST_TEXT = 5000
_OF_COPY = (Element.IMPRESSION_NOTE, Element.RUBBING_NOTE)
_MONUMENTS = tuple(f"artifact-type/{slug}" for slug in ("tomb-stele", "spirit-road-stele", "epitaph", "cliff"))
_GRAVES = _MONUMENTS[:3]
_GRAVE_TITLE = re.compile("墓[誌志表碣]")
# Words for the whole text, where no other part of the stone has been named.
_WHOLE_TEXT = r"(?:(?:<counts>|\d+) (?:characters|lines|columns)(?: survive| remain)?,?|chinese(?: text)?) in "
_ANOTHER_PART = r"\b(?:head\w*|title|top|above|verso|reverse|back|sides?|margins?|colophons?|added|later|label)\b"
_RUBBING_OF = re.compile(r"(?i)^( *rubbings? (?:of|from)) ?: *")
_TITLES = frozenset(TitleKind)
_SUBJECT = (
    r"(?:(?:the|this|these|an?|two|three|its|both|main|original|stone|rubbings? (?:of|from)|ink) )*"
    r"(?:(?:[a-z\d]+-character )?<subjects>|<stones>|\"_)"
)
_NO_SUBJECT = (
    r"(?:(?:<doubt>|to (?:be|have been)|first|later|then|and) )*"
    r"(?:<dating>|<stays>|<roles>|(?:in|from|of|at|by|with)\b)"
)
_WITH_OTHER = r"(?:(?:with|an?|the|this|two|its) )*<other_things>"
_MAY_BE_OF_COPY = r"(?:in|from|at|kept|held|now held|housed|formerly|previously)\b(?!.*(?:beilin|forest of))"
_LABELLED_STAY = r"(?:(?:current|present) location|(?P<found><findspot_labels>)|(?P<plain><place_labels>)) ?: *"


def _labelled(clause: Clause) -> list[Claim] | None:
    """A clause that is a label and its value: "Date of original: 672". None if it is not."""
    if label := DATES.pattern(r"(?:(?P<rubbing><rubbing_labels>)|<stone_labels>) ?: *").match(clause.bare):
        value = clause_of(clause.passage.cut(label.end()))
        if found := whole_date(value.passage):
            words = clause.words(0, len(clause.bare))
            return list(rubbing_claim(found, value, words) if label["rubbing"] else date_claim(found, value, words))
    if label := PROSE.pattern(_LABELLED_STAY).match(clause.bare):
        stay = Stay.UNEARTHED if label["found"] else Stay.UNSPECIFIED if label["plain"] else Stay.KEPT
        if where := listed_place(clause.passage.cut(label.end()), stay):
            # "Location" alone may be that of the rubbing.
            is_unsure = bool(re.fullmatch("(?:current |present )?location ?: *", label[0])) and bool(where.keeper)
            return [Claim(where, clause.words(0, len(clause.bare)), is_unsure)]
    return None


def _only_a_date(clause: Clause, context: TextContext) -> list[Claim] | None:
    """A bare number may be anything, and a bare name in a title may be a person's."""
    found = whole_date(clause.passage)
    if not found or not found.date:
        return None
    parts, words = found.parts, clause.words(0, len(clause.bare))
    is_plain = found.date.basis or parts.is_named_a_period or (parts.names and (parts.years or parts.counts))
    if not is_plain and clause.bare.startswith("in "):  # in Khitan
        return None
    if not is_plain and (context.element in _TITLES or not (parts.names or clause.bare.startswith("dat"))):
        return []
    if found.date.of_rubbing or (context.element in _OF_COPY and found.date.basis in (None, "date-basis/made")):
        return list(rubbing_claim(found, clause, words))
    is_unsure = not is_plain and not ((parts.names and parts.names[0].dynasties) or clause.bare.startswith("dat"))
    claims = [claim._replace(doubtful=claim.doubtful or is_unsure) for claim in date_claim(found, clause, words)]
    return claims + [claims[0]._replace(value=RECUT)] * (found.date.basis == "date-basis/recut")


class _Reading:
    """One text, with what its clauses have said so far."""

    def __init__(self, text: Passage, context: TextContext) -> None:
        self.context = context
        self.said = Said(text.lower)
        self.is_of_stone = context.element not in _OF_COPY  # whether a clause without a subject would be
        self.is_first = True
        self.follows_stone = context.element not in (*_OF_COPY, *_TITLES)  # nothing else has been spoken of

    def read(self, clause: Clause) -> None:
        if clause.opens_sentence and not self.is_first and not clause.bare.startswith(("dated", "in ", "written")):
            self.is_of_stone = self.context.element not in _OF_COPY
        self.said.claims += [*ink_claims(clause), *face_claims(clause), *loss_claims(clause)]
        self.said.attributed += attributed_names(clause, self.context.title)
        found = list(self._claims(clause))
        if self.follows_stone and not found:
            found = bare_place_claims(clause, 0) if clause.opens_sentence else []
        self.follows_stone &= bool(found) and not any(_is_of_person_or_copy(claim) for claim in found)
        if burial := self._burial(clause):
            found = [claim for claim in found if not (claim.doubtful and _is_burial(claim))]
        self.said.claims += found + burial
        self.is_first = False

    def _burial(self, clause: Clause) -> list[Claim]:
        if "buried" not in clause.bare and "interred" not in clause.bare:
            return []
        types = [*self.said.claims, *type_claims(clause)]
        is_grave = _GRAVE_TITLE.search(self.context.title) or any(claim.value in _GRAVES for claim in types)
        # A later clause may tell of someone else.
        is_named = any(isinstance(claim.value, Agent) for claim in self.said.claims)
        goes_on = is_named and re.match(r"(?:he|she|died|buried|interred)\b", clause.bare)
        has_person = goes_on or (self.is_first and "died" in clause.bare)
        return burial_claims(clause, self.said.text) if is_grave and has_person else []

    def _claims(self, clause: Clause) -> Iterator[Claim]:
        has_subject = not PROSE.pattern(_NO_SUBJECT).match(clause.bare)
        if (labelled := _labelled(clause)) is not None:
            yield from labelled
        elif (date := _only_a_date(clause, self.context)) is not None:
            yield from date if self.is_of_stone or self.is_first or (clause.opens_sentence and has_subject) else ()
        elif (scripts := listed_scripts(clause)) and (self.is_of_stone or self.is_first or has_subject):
            yield from (scripts, *script_claims(clause))
        elif carving := carving_claims(clause):
            yield from carving
            is_the_subject = re.search(
                r"(?:^|from )(?:\S+ ){0,4}$", clause.passage.written.partition(carving[0].words)[0]
            )
            yield from () if is_the_subject else self._of_stone(_before(clause, carving[0].words))
            if carving[0].value == RECUT and PROSE.pattern("<recut>").match(clause.bare):
                model = re.search(r"\b(?:from|after|based|of|copy\w*)\b|$", clause.bare)
                yield from place_claims(clause_of(clause.passage.cut(0, model.start() if model else None)))
            self.is_of_stone = carving[0].value != RECUT
        else:
            unread = unread_carving_claims(clause)
            self.said.may_be_recut |= any(claim.value == RECUT for claim in unread)
            yield from unread
            dated, rest = rubbing_date(clause)
            yield from dated
            yield from self._of_stone(clause_of(clause.passage.cut(rest)) if rest else clause, after_rubbing=rest > 0)

    def _speaks_of_stone(self, clause: Clause) -> bool:
        if re.match(r"(?:\w+ )?rubbings?\b(?! (?:of|from) )", clause.bare) or PROSE.pattern(_WITH_OTHER).match(
            clause.bare
        ):
            return False
        if PROSE.pattern(_SUBJECT).match(clause.bare) or opening_type(clause):
            return True
        if PROSE.pattern(_WHOLE_TEXT).match(clause.bare):
            has_script = any(isinstance(claim.value, Writing) and claim.value.scripts for claim in self.said.claims)
            is_heading = "characters" in clause.bare and "碑" in self.context.title
            return not (has_script or is_heading or re.search(_ANOTHER_PART, self.said.text))
        if clause.opens_sentence and PROSE.pattern("(?:[a-z]+ )?<materials>").fullmatch(clause.bare):
            return self.context.element not in _OF_COPY
        # A summary opens by naming what it is of. With a verb, it may as well tell of a temple or a person.
        if self.is_first and self.context.element == Element.SUMMARY and not FINITE_VERB.search(clause.bare):
            return True
        return self.is_of_stone and bool(PROSE.pattern(_NO_SUBJECT).match(clause.bare))

    def _of_stone(self, clause: Clause, *, after_rubbing: bool = False) -> list[Claim]:
        title = self.context.title
        is_title = self.context.element in _TITLES and self.is_first
        self.is_of_stone = bool(clause.bare) and (is_title or self._speaks_of_stone(clause))
        if not self.is_of_stone:
            is_rubbing = not after_rubbing and re.match(r"(?:\w+ )?rubb(?:ings?|ed)\b", clause.bare)
            makers = maker_claims(clause, title, self.said.text, []) if is_rubbing else []
            return [claim for claim in makers if _roles(claim) == ("role/rubbing-maker",)]
        found = [*type_claims(clause), *commemorated_claims(clause, title)] if self.is_first else []
        found += maker_claims(clause, title, self.said.text, self.said.claims)
        is_monument = any(claim.value in _MONUMENTS for claim in [*self.said.claims, *found])
        found += [
            *stone_date_claims(clause, is_monument=is_monument),
            *place_claims(clause, is_monument=is_monument),
            *script_claims(clause),
            *language_claims(clause),
            *material_claims(clause, self.said.text),
        ]
        if self.is_first and (kind := opening_type(clause)) and clause.bare.startswith(", ", kind[2]):
            found += bare_place_claims(clause, kind[2] + 2)
        if self.is_first and PROSE.pattern(_MAY_BE_OF_COPY).match(clause.bare):
            found = [claim._replace(doubtful=True) if _is_kept(claim) else claim for claim in found]
        if "original" in clause.bare:
            self.said.of_original += found
        self.is_of_stone = not PROSE.pattern(r"colophon|postscript|\badded\b").search(clause.bare, clause.end)
        return found


def _before(clause: Clause, words: str) -> Clause:
    """The part of a clause before ", a forgery" or "and recut in 1573"."""
    head = clause.passage.written.partition(words)[0]
    return clause_of(clause.passage.cut(0, max(head.rfind(","), head.rfind(" and "), 0)))


def _is_burial(claim: Claim) -> bool:
    return isinstance(claim.value, HistoricalDate) and claim.value.basis in (None, "date-basis/buried")


def _is_of_person_or_copy(claim: Claim) -> bool:
    is_rubbing = isinstance(claim.value, HistoricalDate) and claim.value.of_rubbing
    return is_rubbing or isinstance(claim.value, Agent | Contribution)


def _is_kept(claim: Claim) -> bool:
    return isinstance(claim.value, Whereabouts) and claim.value.stay in (Stay.KEPT, Stay.FORMERLY_KEPT)


def _roles(claim: Claim) -> tuple[str, ...]:
    return claim.value.roles if isinstance(claim.value, Contribution) else ()


def read_english(text: str, context: TextContext) -> list[Claim]:
    """What an English note, summary or title says of this stone or this copy."""
    passage = Passage.of(text[:_LONGEST_TEXT])
    if label := _RUBBING_OF.match(passage.text):
        passage = passage.cut(label.end())
    if context.element in _TITLES and (claims := romanised_title_claims(passage)):
        return claims
    if (links := link_claims(passage)) is not None:
        return links
    reading = _Reading(passage, context)
    for clause in clauses(passage):
        reading.read(clause)
    claims = weighed(reading.said, is_recut=context.is_recut)
    return claims + dynasty_claims(claims, context.dates)
