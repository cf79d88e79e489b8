"""Lets one date of a statement settle the era of another: the 天寶 of 開元二年卒，天寶三載葬 is the Tang's."""

from tapian.chinese.dates.mentions import DateMention
from tapian.chinese.dates.options import Option, prefer

_LIFE = ("date-basis/died", "date-basis/buried")
_MAKING = (None, "date-basis/written", "date-basis/composed", "date-basis/carved", "date-basis/erected")
_LIFETIME_YEARS = 90
_MAKING_YEARS = 30  # from the writing of a text to its carving
_MOST_DATES = 8


def by_neighbours(mentions: list[DateMention], meanings: list[list[Option]]) -> list[list[Option]]:
    """The meanings that lie near the statement's plain dates. A recut or a rubbing may be of any later time."""
    if not 1 < len(mentions) <= _MOST_DATES:
        return meanings
    of_a_life = any(mention.of_birth or mention.basis in _LIFE for mention in mentions)
    related = [not mention.of_rubbing and mention.basis in (*_LIFE, *_MAKING) for mention in mentions]
    known = [
        year
        for mention, options, counts in zip(mentions, meanings, related, strict=True)
        if counts and mention.has_year and len(options) == 1 and not options[0].flaws
        if (year := options[0].start_year) is not None
    ]
    if not known:
        return meanings
    reach = _LIFETIME_YEARS if of_a_life else _MAKING_YEARS
    first, last = min(known), max(known)
    return [
        prefer(options, lambda option: not option.impossible and option.overlaps(first - reach, last + reach))
        if counts
        else options
        for options, counts in zip(meanings, related, strict=True)
    ]
