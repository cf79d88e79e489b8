"""The path under which 0.1 offered `add_authority`."""

from tapian.authority.added import add_authority

__all__ = ["add_authority"]
