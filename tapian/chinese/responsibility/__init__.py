"""Who did what (责任者): statements of responsibility, and names that a record gives in parts."""

from tapian.chinese.responsibility.descriptions import is_shared_title
from tapian.chinese.responsibility.full_names import is_full_name
from tapian.chinese.responsibility.headings import contribution_from_parts
from tapian.chinese.responsibility.roles import concerns_copy
from tapian.chinese.responsibility.statements import is_responsibility, parse_responsibility

__all__ = [
    "concerns_copy",
    "contribution_from_parts",
    "is_full_name",
    "is_responsibility",
    "is_shared_title",
    "parse_responsibility",
]
