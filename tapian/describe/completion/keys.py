"""Names a claimed value, and says what a curator's rejection of it covers. A decision stores the key."""

from dataclasses import replace

from tapian.chinese.dates import show_year
from tapian.chinese.dates.filing import RECUT, event_of
from tapian.chinese.folding import match_key
from tapian.model.claims import ClaimedValue, ClaimPolicy, Claims
from tapian.model.values import Agent, Contribution, HistoricalDate, Link, Loss, Recognition, Whereabouts, Writing


def claim_key(value: ClaimedValue) -> str:
    match value:
        case HistoricalDate():
            years = [show_year(year) for year in (value.start_year, value.end_year) if year is not None]
            return (
                f"date/{event_of(value).removeprefix('date-basis/')}/{'-'.join(dict.fromkeys(years)) or value.dynasty}"
            )
        case Contribution():
            roles = "+".join(role.removeprefix("role/") for role in value.roles)
            return f"maker/{roles}/{match_key(value.agent.name) if value.agent else ''}"
        case Writing():
            concepts = [one.partition("/")[2] for one in (*value.scripts, *value.features, *value.languages)]
            counts = [str(one) for one in (value.lines, value.characters_per_line, value.characters) if one]
            return f"writing/{match_key(value.part)}/{'+'.join(concepts or counts)}"
        case Whereabouts():
            names = [value.place.key if value.place else "", match_key(value.keeper.name) if value.keeper else ""]
            return f"place/{value.stay}/{'+'.join(filter(None, names))}"
        case Agent():
            return f"commemorated/{match_key(value.name)}"
        case Loss():
            return "lost"
        case Recognition():
            return value.entry
        case Link():
            return f"link/{value.relation}/{match_key(value.title or value.identifier or value.uri)}"
    return value


def _parts(key: str) -> set[str]:
    """The single facts in a key: 撰並書 is two roles, and a script is one fact with or without a count of lines."""
    kind, _, rest = key.partition("/")
    first, _, second = rest.partition("/")
    if kind == "maker":
        return {f"maker/{role}/{second}" for role in first.split("+")}
    if kind == "writing":
        return {f"writing/{first}/{one}" for one in second.split("+")}
    return {f"writing//{first}"} if kind in ("script", "language") else {key}


def with_rejections(policy: ClaimPolicy, claims: Claims) -> tuple[ClaimPolicy, Claims]:
    """Extends a curator's rejections to the claims that would say the same in other words."""
    rejected = {part for key, accepted in policy.accepted.items() if not accepted for part in _parts(key)}
    if not rejected:
        return policy, claims
    kept, accepted = [], dict(policy.accepted)
    for origin, claim in claims:
        value, implied = claim.value, set[str | None]()
        if isinstance(value, Contribution) and value.script and _parts(value.script) & rejected:
            value = replace(value, script=None)
        elif isinstance(value, HistoricalDate) and not value.of_rubbing:
            implied = {value.dynasty, "carving/recut" if event_of(value) == RECUT else None}
        if rejected & {*_parts(claim_key(value)), *implied}:
            accepted.setdefault(claim_key(value), False)
        kept.append((origin, claim._replace(value=value)))
    return replace(policy, accepted=accepted), kept
