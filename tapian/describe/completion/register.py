"""Ties a record to an entry of the register, and claims the entry's facts for it."""

from collections.abc import Iterator

from tapian.chinese.dates.filing import RECUT, STONE, event_of
from tapian.chinese.folding import fold, match_key
from tapian.chinese.titles.identity import title_words
from tapian.describe.completion.keys import claim_key
from tapian.describe.problems import REGISTER_DISAGREES
from tapian.model.claims import Claim, ClaimedValue, ClaimPolicy, Claims
from tapian.model.description import Description
from tapian.model.elements import Element, Relation, TitleKind
from tapian.model.values import Contribution, HistoricalDate, Loss, Origin, Recognition, Tie
from tapian.register.comparing import compare
from tapian.register.leads import dynasty_words
from tapian.register.names import Naming
from tapian.register.people import UNLISTED, is_same_name, maker_of
from tapian.register.recognising import SHARED_TITLE, Carving, RecordFacts, recognise
from tapian.register.stones import KnownStone
from tapian.register.titles import gathered, namings
from tapian.translation import Message, joined

_COPIES = ("carving/recut", "carving/forged")
_OTHER_NAMES = (TitleKind.UNIFORM_TITLE, TitleKind.ALTERNATIVE_TITLE, TitleKind.OPENING_TITLE)
_MADE_WITH_THE_FRONT = {"face/head", "face/lid"}
_NOTES = (
    Element.EDITION,
    Element.CARVING_NOTE,
    Element.IMPRESSION,
    Element.IMPRESSION_NOTE,
    Element.NOTE,
    Element.ARTIFACT_NOTE,
    Element.RUBBING_NOTE,
)

# The points on which a record can differ from an entry, as a finding names them.
_POINTS = {
    "date": Message("date"),
    "dynasty": Message("dynasty"),
    "place": Message("place"),
    "script": Message("script"),
    "author": Message("author"),
    "calligrapher": Message("calligrapher"),
    "other words": Message("other words"),
    "may be a recut": Message("may be a recut"),
}


def _titles(made: Description, *kinds: TitleKind) -> list[str]:
    return [title.text for kind in kinds for title in made.titles if title.kind is kind]


def speaks_of_recutting(made: Description) -> bool:
    texts = [*_titles(made, TitleKind.TITLE, TitleKind.SUBTITLE), *(one for kind in _NOTES for one in made.text(kind))]
    return bool(title_words("recut_hints").search(fold(" ".join(texts))))


def with_register(made: Description, policy: ClaimPolicy, claims: Claims) -> Claims:
    """The claims with the register's added, and without what was misread from the name of a famous stone."""
    if several := _several_stones(made):
        return claims + [(Origin.REGISTER, Claim(Recognition(one.id, Tie.GATHERS), one.title)) for one in several]
    if made.gathers_stones or _titles(made, TitleKind.JOINT_TITLE) or not (named := _namings(made)):
        return claims
    standing = [(origin, one) for origin, one in claims if policy.accepted.get(claim_key(one.value), not one.doubtful)]
    stated = [*made.dates, made.dynasty, *made.contributions, *made.writings, *made.concepts, *made.whereabouts]

    def values(naming: Naming) -> list[object]:
        return [*stated, *(one.value for origin, one in standing if not _is_misread(origin, one, naming))]

    said: list[object] = [*stated, *made.links, *(one.value for _, one in standing)]
    faces = frozenset(one for one in said if isinstance(one, str) and one.startswith("face/"))
    added: list[Claim] = []
    for found in recognise(named, RecordFacts(values, _carving(made, policy, claims, said), faces), policy.accepted):
        naming = next(one for one in named if one.stone.id == found.entry)
        stone = naming.stone
        added.append(Claim(found, stone.title, bool(found.against)))
        if policy.accepted.get(found.entry, not found.against):
            added += [Claim(fact, stone.title) for fact in _facts(stone, found, values(naming))]
            claims = [one for one in claims if not _is_misread(*one, naming)]
            made.known_makers |= _known_makers(stone, [*said, *stone.makers])
        elif found.entry not in policy.accepted and SHARED_TITLE not in found.against:
            points = joined(_POINTS.get(point, point) for point in found.against)
            detail = f"{stone.title} {stone.written.date}" + Message(": ") + points
            made.findings.append(REGISTER_DISAGREES.found(made.title, field=TitleKind.TITLE, detail=detail))
    return claims + [(Origin.REGISTER, claim) for claim in added]


def _several_stones(made: Description) -> list[KnownStone]:
    """Those of a compilation or a joint title. A title that lists two famous stones is a compilation's."""
    parts = [link.title for link in made.links if link.relation is Relation.HAS_PART] if made.gathers_stones else []
    stones = list(dict.fromkeys(stone for title in (made.title, *parts) for stone in gathered(title)))
    if _titles(made, TitleKind.JOINT_TITLE):
        return stones
    made.gathers_stones |= len({one.monument for one in stones if one.written.kind == "stone"}) > 1 and not any(
        len(one.name) == len(match_key(made.title)) for one in namings(made.title)
    )
    return stones if made.gathers_stones else []


def _namings(made: Description) -> list[Naming]:
    """By the title proper, with what is said after it; failing that, by the whole of another of its names."""
    if found := namings(" ".join([made.title, *_titles(made, TitleKind.SUBTITLE)])):
        return found
    if title_words("other_works", "{}$").search(match_key(made.title)):
        return []
    return next(filter(None, map(namings, _titles(made, *_OTHER_NAMES))), [])


def _is_misread(origin: Origin, claim: Claim, naming: Naming) -> bool:
    """The 唐 of 唐儉碑 says nothing against the stone, nor does the 宋 of a title that was cut under 劉宋."""
    words = match_key(claim.words)
    is_its_own = words in naming.name or words.lstrip("大") in dynasty_words(naming.stone)
    return origin is Origin.TITLE and is_its_own and bool(compare(naming.stone, [claim.value]).against)


def _carving(made: Description, policy: ClaimPolicy, claims: Claims, said: list[object]) -> Carving:
    if any(
        one in _COPIES
        or getattr(one, "relation", None) is Relation.RECUT_FROM
        or (isinstance(one, HistoricalDate) and event_of(one) == RECUT)
        for one in said
    ):
        return "recut"
    if "carving/original" in said or policy.accepted.get(_COPIES[0]) is False:
        return "original"
    is_claimed = any(one.value in _COPIES and claim_key(one.value) not in policy.accepted for _, one in claims)
    return "in doubt" if is_claimed or speaks_of_recutting(made) else "original"


def _facts(stone: KnownStone, found: Recognition, said: list[object]) -> Iterator[ClaimedValue]:
    """What holds for the record. A reverse or a side may have been cut at any time, and by anybody."""
    if found.tie is Tie.COPY or stone.written.kind == "text":
        return
    yield from filter(None, (stone.type, stone.origin, stone.keeper, Loss() if stone.written.lost else None))
    has_year = any(
        isinstance(one, HistoricalDate) and event_of(one) == STONE and one.start_year == one.end_year is not None
        for one in said
    )
    if stone.date and not has_year and _MADE_WITH_THE_FRONT.issuperset(found.faces):
        yield stone.date
    if not found.faces:
        yield from filter(None, [stone.script])
        yield from stone.makers


def _known_makers(stone: KnownStone, values: list[object]) -> dict[str, str]:
    """Whatever the record calls a maker of the stone, it means that person."""
    names = {one.agent.name for one in values if isinstance(one, Contribution) and one.agent}
    known: dict[str, str] = {}
    for own in (share.agent.name for share in stone.makers if share.agent):
        listed = maker_of(own, stone.spans)
        person = listed.id if listed else f"{UNLISTED}{match_key(own)} {stone.id}"
        known |= {name: person for name in names if is_same_name(name, own)}
    return known
