"""Reads what English prose says of a stone or a copy."""

from tapian.model.claims import Claim, TextContext


def read_english(text: str, context: TextContext) -> list[Claim]:
    return []
