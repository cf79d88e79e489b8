"""What the crosswalks can find wrong with a record."""

from tapian.model.findings import Problem

UNMAPPED_FIELD = Problem.named("unmapped-field")
PRICE_WITHHELD = Problem.named("price-withheld")
INTERNAL_REMARK_WITHHELD = Problem.named("internal-remark-withheld")
UNKNOWN_CODE = Problem.named("unknown-code")
MALFORMED_CODE = Problem.named("malformed-code")
DOUBTFUL_LAYOUT = Problem.named("doubtful-191-layout")
ASSUMED_LAYOUT = Problem.named("assumed-191-layout")
UNKNOWN_MAP_CODE = Problem.named("unknown-map-code")
SEVERAL_TITLES = Problem.named("several-titles")
SEVERAL_IDENTIFIERS = Problem.named("several-identifiers")
UNPAIRED_VALUE = Problem.named("unpaired-value")
EMPTY_LINK = Problem.named("empty-link")
NOT_BIBLIOGRAPHIC = Problem.named("not-bibliographic")
MAY_BE_RUBBING = Problem.named("may-be-rubbing")
DATE_OF_STONE_OR_RUBBING = Problem.named("date-of-stone-or-rubbing")
UNREADABLE_VALUE = Problem.named("unreadable-value")
ORIGINS_DISAGREE = Problem.named("origins-disagree")
REGISTER_DISAGREES = Problem.named("register-disagrees")
VALUE_IN_DOUBT = Problem.named("value-in-doubt")
