"""What can be wrong with a statement of responsibility."""

from tapian.model.findings import Problem

UNREAD = Problem.named("responsibility-unread")
AMBIGUOUS = Problem.named("responsibility-ambiguous")
INCOMPLETE_NAME = Problem.named("name-incomplete")
UNKNOWN_ROLE = Problem.named("role-unknown")
