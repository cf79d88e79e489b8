"""What can be wrong with a date."""

from tapian.model.findings import Bilingual, Problem, Severity

_CHECK_THE_STONE = Bilingual(
    "Check it against the rubbing. If the stone itself says so, explain that in a note.",
    "请核对拓片；如原题如此，请在附注中说明。",
)
_NAME_THE_DYNASTY = Bilingual(
    "Add the dynasty, the ruler or the year of the common era.", "请补充朝代、帝号或公元纪年。"
)

UNREADABLE = Problem(
    "date-unreadable",
    Severity.WARNING,
    Bilingual("No date was recognised, so only the text is published.", "未能识别年代，仅发布原文。"),
    Bilingual(
        "Write dynasty, era, year, month and day, as in 北魏孝昌二年正月十八日立.",
        "请按朝代、年号、年、月、日著录，如“北魏孝昌二年正月十八日立”。",
    ),
)
UNKNOWN_ERA = Problem(
    "date-unknown-era",
    Severity.WARNING,
    Bilingual("A year is counted in no era that is known.", "纪年缺少年号，或年号未能识别。"),
    Bilingual("Check the era's name, or add the year of the common era.", "请核对年号，或补充公元纪年。"),
)
AMBIGUOUS = Problem(
    "date-ambiguous",
    Severity.WARNING,
    Bilingual("The date has several readings, so no year is published.", "此年代有多种可能，未发布公元纪年。"),
    _NAME_THE_DYNASTY,
)
SETTLED_BY_TITLE = Problem(
    "date-settled-by-title",
    Severity.INFO,
    Bilingual(
        "The date has several readings; the title's first character was taken for its dynasty.",
        "此年代有多种可能，已将题名首字视为朝代。",
    ),
    _NAME_THE_DYNASTY,
)
NO_SUCH_YEAR = Problem(
    "date-no-such-year",
    Severity.WARNING,
    Bilingual("The era had no such year, so no year is published.", "该年号没有此年，未发布公元纪年。"),
    Bilingual(
        "Check the number. If the stone counts on past the era's end, add the year of the common era.",
        "请核对年数；如原题沿用旧年号，请补充公元纪年。",
    ),
)
NO_SUCH_MONTH = Problem(
    "date-no-such-month",
    Severity.WARNING,
    Bilingual("That year had no such month, so no year is published.", "该年没有此月，未发布公元纪年。"),
    _CHECK_THE_STONE,
)
NO_SUCH_DAY = Problem(
    "date-no-such-day",
    Severity.WARNING,
    Bilingual("That month had no such day, so no year is published.", "该月没有此日，未发布公元纪年。"),
    _CHECK_THE_STONE,
)
BACKWARDS = Problem(
    "date-backwards",
    Severity.WARNING,
    Bilingual("The range ends before it starts, so no year is published.", "起迄时间颠倒，未发布公元纪年。"),
    Bilingual("Put the earlier date first.", "请先著录较早的时间。"),
)
FOREIGN_ERA = Problem(
    "date-era-of-another-dynasty",
    Severity.WARNING,
    Bilingual("The dynasty had no such era, so no year is published.", "该朝代没有此年号，未发布公元纪年。"),
    Bilingual("Correct the dynasty or the era.", "请改正朝代或年号。"),
)
WRONG_DYNASTY = Problem(
    "date-dynasty-disagrees",
    Severity.WARNING,
    Bilingual(
        "The year lies outside the dynasty that is written. It is published as doubtful.",
        "此年不在所著录的朝代之内，已标为存疑。",
    ),
    Bilingual("Correct the dynasty or the year.", "请改正朝代或纪年。"),
)
PAST_THE_END = Problem(
    "date-past-end-of-era",
    Severity.INFO,
    Bilingual("The date counts on past the usual end of its era.", "此年代在该年号通常的迄年之后，系沿用旧年号。"),
    _CHECK_THE_STONE,
)
STATED_YEAR = Problem(
    "date-stated-year-disagrees",
    Severity.WARNING,
    Bilingual(
        "The stated year of the common era disagrees with the reign date, which is published as doubtful.",
        "公元纪年与年号纪年不符，已按年号纪年发布并标为存疑。",
    ),
    Bilingual("Correct whichever is wrong.", "请改正有误的一项。"),
)
CYCLE = Problem(
    "date-cycle-disagrees",
    Severity.WARNING,
    Bilingual(
        "The stem and branch disagree with the numbers, which are published as doubtful.",
        "干支与年月日不符，已按年月日发布并标为存疑。",
    ),
    _CHECK_THE_STONE,
)

IMPOSSIBLE = frozenset({NO_SUCH_YEAR.code, NO_SUCH_MONTH.code, NO_SUCH_DAY.code, BACKWARDS.code, FOREIGN_ERA.code})
DOUBTFUL = frozenset({WRONG_DYNASTY.code, STATED_YEAR.code, CYCLE.code})
