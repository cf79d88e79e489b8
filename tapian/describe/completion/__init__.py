"""Completes a Description from its title, its notes and the register, where its fields leave something empty."""

from collections.abc import Iterator

from tapian.chinese.characters import HAN
from tapian.chinese.dates.filing import STONE, event_of, filing_date
from tapian.chinese.notes import read_note
from tapian.chinese.titles import read_title
from tapian.describe.completion.doubts import drop_period_of_rubbing, with_doubts
from tapian.describe.completion.filling import Fit, fit, materials_clash, periods_clash
from tapian.describe.completion.keys import claim_key, with_rejections
from tapian.describe.completion.register import with_register
from tapian.describe.problems import ORIGINS_DISAGREE, UNREADABLE_VALUE, VALUE_IN_DOUBT
from tapian.english import read_english
from tapian.errors import TapianError
from tapian.model.claims import Claim, ClaimPolicy, Claims, JudgedClaim, TextContext
from tapian.model.description import Description
from tapian.model.elements import TitleKind, text_elements
from tapian.model.values import Evidence, Origin

_RECUT = "carving/recut"
_TITLES_READ = (TitleKind.TITLE, TitleKind.SUBTITLE, TitleKind.PARALLEL_TITLE)
_LETTERS_FOR_A_CHARACTER = 3  # English that quotes Chinese names still has far more letters than characters


def _is_english(text: str) -> bool:
    return sum(one.isascii() and one.isalpha() for one in text) > _LETTERS_FOR_A_CHARACTER * len(HAN.findall(text))


def _texts(made: Description, origin: Origin) -> list[tuple[str, str]]:
    if origin is Origin.TITLE:
        return [(kind, title.text) for kind in _TITLES_READ for title in made.titles if title.kind is kind]
    return [(name, text) for name, element in text_elements().items() if element.is_prose for text in made.text(name)]


def _claims(made: Description, origin: Origin, context: TextContext) -> Iterator[Claim]:
    for element, text in _texts(made, origin):
        read = read_english if _is_english(text) else read_title if origin is Origin.TITLE else read_note
        try:
            yield from read(text, context._replace(element=element))
        except TapianError:
            raise
        except Exception as error:  # one odd text must not cost the record
            made.findings.append(UNREADABLE_VALUE.found(text, field=element, detail=f"{type(error).__name__}: {error}"))


def _all_claims(made: Description, policy: ClaimPolicy, found: Claims, *, is_recut: bool) -> Claims:
    filed = filing_date(made.dates)
    dynasty = made.dynasty or (filed.dynasty if filed and event_of(filed) == STONE else None)
    context = TextContext(made.title, dynasty, tuple(made.dates), "", made.han_language, is_recut)
    return [
        (origin, claim)
        for origin in (Origin.TITLE, Origin.NOTE)
        if origin in policy.origins
        for claim in [*(claim for where, claim in found if where is origin), *_claims(made, origin, context)]
    ]


def complete(made: Description, policy: ClaimPolicy, found: Claims) -> None:
    """`found` holds what the element readers met outside its own field, such as a date among the makers."""
    is_recut = _RECUT in made.concepts
    claims = _all_claims(made, policy, found, is_recut=is_recut)
    if drop_period_of_rubbing(made, claims):
        claims = _all_claims(made, policy, found, is_recut=is_recut)
    # One note may say that the stone is a recut, and another tell of its original.
    if not is_recut and any(one.value == _RECUT and policy.accepted.get(_RECUT, not one.doubtful) for _, one in claims):
        claims = _all_claims(made, policy, found, is_recut=True)
    policy, claims = with_rejections(policy, claims)
    claims = with_doubts(made, policy, claims)
    if Origin.REGISTER in policy.origins:
        policy, claims = with_rejections(policy, with_register(made, policy, claims))
    keyed = [(claim_key(claim.value), origin, claim) for origin, claim in claims]
    standing = [
        (origin, claim)
        for key, origin, claim in keyed
        if origin is not Origin.REGISTER and policy.accepted.get(key, not claim.doubtful)
    ]
    undated = not any(date.start_year is not None or date.dynasty for date in made.dates) and not made.dynasty
    # What a curator has accepted comes first, and what is doubtful only asks about what is still empty.
    for key, origin, claim in sorted(keyed, key=lambda one: (not policy.accepted.get(one[0]), one[2].doubtful)):
        # Where the title and a note date the stone differently, neither is trusted.
        clashes = (
            undated
            and origin is not Origin.REGISTER
            and any(where is not origin and periods_clash(claim.value, other.value) for where, other in standing)
        )
        # A title only implies its material, as 墓表 does stone, so a note that names another casts doubt on it.
        clashes |= origin is Origin.TITLE and any(
            where is not origin and materials_clash(claim.value, other.value) for where, other in standing
        )
        state = policy.state(key, doubtful=claim.doubtful or clashes)
        _judge(made, JudgedClaim(key, claim.value, Evidence(origin, claim.words), state))


def _judge(made: Description, claim: JudgedClaim) -> None:
    if any(other.key == claim.key for other in made.claims):
        return
    verdict = fit(made, claim.value)
    if claim.state == "rejected":
        made.claims.append(claim)
    elif isinstance(verdict, Fit):
        if verdict.only_from not in (None, claim.evidence.origin):
            return
        made.claims.append(claim)
        if claim.state != "doubtful":
            verdict.fill(claim.evidence)
        elif claim.evidence.origin is not Origin.REGISTER:
            made.findings.append(VALUE_IN_DOUBT.found(claim.evidence.words, field=claim.evidence.origin))
    elif verdict and claim.state == "published" and claim.evidence.origin is not Origin.REGISTER:
        finding = ORIGINS_DISAGREE.found(claim.evidence.words, field=claim.evidence.origin, detail=verdict)
        made.findings += [] if finding in made.findings else [finding]
