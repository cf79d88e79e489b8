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
        if stone.written.kind != "stone":  # a text or a group stands for all that bear its title
            shared.discard(usual_form(match_key(stone.title)))
        for key in (usual_form(match_key(name)) for name in stone.names):
            found[key][stone] = key in shared
    return {key: _with_rivals(bearers) for key, bearers in found.items() if len(key) > 1}


def _with_rivals(bearers: dict[KnownStone, bool]) -> dict[KnownStone, bool]:
    """A name of two entries is shared. But a site's entry that calls a name shared does not take it from ours."""
    if len(bearers) == 1:
        return bearers
    rivals = [stone for stone, shared in bearers.items() if not (shared and definitions.is_local(stone.file))]
    return dict.fromkeys(bearers, True) if len(rivals) > 1 else bearers


@definitions.cached
def name_openings() -> frozenset[str]:
    return frozenset(key[:2] for key in stone_names())
