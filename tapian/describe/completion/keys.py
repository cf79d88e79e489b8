"""Names a claimed value, for a curator's decision. A stored decision depends on these keys."""

from tapian.chinese.dates import show_year
from tapian.chinese.dates.filing import event_of
from tapian.chinese.folding import match_key
from tapian.model.claims import ClaimedValue
from tapian.model.values import Agent, Contribution, HistoricalDate, Link, Loss, Whereabouts, Writing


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
            named = value.place.key if value.place else match_key(value.keeper.name) if value.keeper else ""
            return f"place/{value.stay}/{named}"
        case Agent():
            return f"commemorated/{match_key(value.name)}"
        case Loss():
            return "lost"
        case Link():
            return f"link/{value.relation}/{match_key(value.title or value.identifier or value.uri)}"
    return value
