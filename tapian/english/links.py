"""Reads a note that names what a rubbing is mounted or bound with: "With: Cao Quan bei -- Li qi bei"."""

import re

from tapian.english.words import HAN_WORD, PROSE, Passage
from tapian.model.claims import Claim
from tapian.model.elements import Relation
from tapian.model.values import Link

_LONGEST_TITLE = 120
_BETWEEN_TITLES = re.compile(r" ?-- ?|; ")
_AFTER_TITLE = re.compile(r" / | ?\(|(?<!\b[a-z])\. |\.?$")


def link_claims(note: Passage) -> list[Claim] | None:
    """None if the note is of another kind."""
    label = PROSE.pattern(r" *(<links>)(?: \([^()]{0,30}\))? ?: *").match(note.lower)
    if not label:
        return None
    relation, claims = Relation(PROSE.meanings("links")[label[1]]), []
    for item in _BETWEEN_TITLES.split(note.written[label.end() :]):
        end = _AFTER_TITLE.search(item)
        title = item[: end.start() if end else None].strip(' "“”')
        characters = re.search(HAN_WORD, title)
        is_title = title[:1].isupper() or characters
        if is_title and len(title) <= _LONGEST_TITLE and not PROSE.pattern("<other_things>").match(title.lower()):
            name = characters[0].replace(" ", "") if characters else title
            claims.append(Claim(Link(relation, name, text=item.strip(" .")), title))
    return claims
