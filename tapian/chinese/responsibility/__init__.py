"""Who did what (责任者): statements of responsibility, and names that a record gives in parts."""

from tapian.chinese.responsibility.commemorated import parse_commemorated
from tapian.chinese.responsibility.descriptions import is_shared_title
from tapian.chinese.responsibility.extras import read_extras, without_extras
from tapian.chinese.responsibility.full_names import is_full_name
from tapian.chinese.responsibility.headings import contribution_from_parts
from tapian.chinese.responsibility.neighbours import is_of_copy, settle_seal_writers
from tapian.chinese.responsibility.roles import concerns_copy
from tapian.chinese.responsibility.statements import is_responsibility, parse_responsibility

__all__ = [
    "concerns_copy",
    "contribution_from_parts",
    "is_full_name",
    "is_of_copy",
    "is_responsibility",
    "is_shared_title",
    "parse_commemorated",
    "parse_responsibility",
    "read_extras",
    "settle_seal_writers",
    "without_extras",
]
