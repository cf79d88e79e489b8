"""The names that the register's stones bear."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import match_key
from tapian.chinese.titles.identity import usual_form
from tapian.model.values import ConceptId
from tapian.register.leads import Lead
from tapian.register.stones import KnownStone, known_stones


class Naming(NamedTuple):
    """One way in which a title names an entry."""

    stone: KnownStone
    name: str  # the match key of the words that name it
    lead: Lead  # what the words before them are
    is_shared: bool  # other stones bear the name too
    faces: frozenset[ConceptId] = frozenset()  # those that are named after it, unless the front is among them
    is_part: bool = False  # the entry is the whole that the title names before its own part
    in_models: bool = False  # it stands in a compilation of model calligraphy


@definitions.cached
def stone_names() -> Mapping[str, dict[KnownStone, bool]]:
    """The entries that bear each name, and whether it is shared with other stones."""
    found: dict[str, dict[KnownStone, bool]] = defaultdict(dict)
    for stone in known_stones().values():
        shared = {usual_form(match_key(name)) for name in stone.written.shared_titles}
        for key in (usual_form(match_key(name)) for name in stone.names):
            found[key][stone] = key in shared
    return {
        key: dict.fromkeys(bearers, True) if len(bearers) > 1 else bearers
        for key, bearers in found.items()
        if len(key) > 1
    }
