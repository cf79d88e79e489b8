"""Finds the dates that a statement mentions, by handing each token to the step for its kind."""

from collections.abc import Callable

from tapian.chinese.dates import marks, parts
from tapian.chinese.dates.mentions import Draft, Mention
from tapian.chinese.dates.tokens import Kind, Token

_STEPS: dict[Kind, Callable[[Draft, Token], None]] = {
    Kind.NAME: parts.take_name,
    Kind.YEAR: parts.take_year,
    Kind.NUMBER: parts.take_number,
    Kind.RELATIVE_YEAR: parts.take_relative_year,
    Kind.COMMON: parts.take_common_era,
    Kind.CYCLE: parts.take_cycle,
    Kind.MONTH: parts.take_month,
    Kind.DAY: parts.take_day,
    Kind.FESTIVAL: parts.take_festival,
    Kind.PHASE: parts.take_phase,
    Kind.BASIS: marks.take_basis,
    Kind.OPEN: marks.take_open_bracket,
    Kind.CLOSE: marks.take_close_bracket,
    Kind.PAUSE: marks.take_pause,
    Kind.STOP: marks.take_stop,
    Kind.NOISE: marks.take_noise,
    Kind.RANGE: marks.take_range_mark,
    Kind.DURING: marks.take_during,
    Kind.BEFORE: marks.take_bound,
    Kind.AFTER: marks.take_bound,
    Kind.NOT_AFTER: marks.take_limit,
    Kind.NOT_BEFORE: marks.take_limit,
    Kind.DOUBT: marks.take_doubt,
    Kind.ABOUT: marks.take_about,
    Kind.OR: marks.take_alternative,
    Kind.SOLAR: marks.take_reckoning,
    Kind.LUNAR: marks.take_reckoning,
    Kind.ORIGINAL: marks.take_original,
    Kind.INTRODUCES: marks.take_label,
    Kind.DETAIL: marks.take_detail,
}


def find_mentions(folded: str) -> list[Mention]:
    draft = Draft(folded)
    tokens = draft.tokens
    while draft.at < len(tokens):
        token = tokens[draft.at]
        _STEPS[token[0]](draft, token)
        draft.at += 1
    if draft.rubbing_dates and draft.rubbing_dates < len(draft.found):
        for mention in draft.found[: draft.rubbing_dates]:
            mention.of_rubbing = True
    return [mention for mention in draft.found if mention.is_a_date]
