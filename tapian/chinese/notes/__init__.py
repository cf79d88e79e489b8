"""Reads what an unlabelled Chinese note says of a stone or a copy."""

from tapian.model.claims import Claim, TextContext


def read_note(text: str, context: TextContext) -> list[Claim]:
    return []
