"""What can be wrong with a date."""

from tapian.model.findings import Problem

UNREADABLE = Problem.named("date-unreadable")
UNKNOWN_ERA = Problem.named("date-unknown-era")
AMBIGUOUS = Problem.named("date-ambiguous")
SETTLED_BY_TITLE = Problem.named("date-settled-by-title")
NO_SUCH_YEAR = Problem.named("date-no-such-year")
NO_SUCH_MONTH = Problem.named("date-no-such-month")
NO_SUCH_DAY = Problem.named("date-no-such-day")
ONLY_THE_YEAR = Problem.named("date-only-the-year")
BACKWARDS = Problem.named("date-backwards")
FOREIGN_ERA = Problem.named("date-era-of-another-dynasty")
WRONG_DYNASTY = Problem.named("date-dynasty-disagrees")
PAST_THE_END = Problem.named("date-past-end-of-era")
STATED_YEAR = Problem.named("date-stated-year-disagrees")
CYCLE = Problem.named("date-cycle-disagrees")

IMPOSSIBLE = frozenset({NO_SUCH_YEAR.code, NO_SUCH_MONTH.code, NO_SUCH_DAY.code, BACKWARDS.code, FOREIGN_ERA.code})
DOUBTFUL = frozenset({WRONG_DYNASTY.code, STATED_YEAR.code, CYCLE.code})
