"""Reads what a title says of its stone."""

from tapian.chinese.dynasties import dynasty_of_title
from tapian.model.claims import Claim, TextContext


def read_title(title: str, context: TextContext) -> list[Claim]:
    dynasty = dynasty_of_title(title, context.dates) if title == context.title else None
    return [Claim(dynasty, title)] if dynasty else []
