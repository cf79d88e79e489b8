"""Where a note says that the stone stood, was found and is kept."""

from dataclasses import replace

from tapian.chinese.folding import fold
from tapian.chinese.losses import run_on_loss
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, NOT_THE_COPY, STONE_ONLY, THIS_STONE, NoteValue, Topic, Topics
from tapian.chinese.notes.words import has, pattern, words
from tapian.chinese.place_names import is_known_name, read_place
from tapian.chinese.places import parse_whereabouts
from tapian.chinese.responsibility import is_full_name
from tapian.chinese.responsibility.descriptions import name_words
from tapian.model.values import Agent, Place, Stay, Whereabouts

_CUE = "出土|发现|[在于藏存归移迁置嵌]|流入|运[至往]|地点?:"
_KEEPING = (Stay.KEPT, Stay.FORMERLY_KEPT)
_LONGEST_PLACE = 12


def read_places(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    if not pattern(_CUE).search(clause.folded) or pattern("<other_things recuts>|[《“「]").search(clause.folded):
        return []
    parsed = parse_whereabouts(_as_statement(clause))
    if parsed.findings or run_on_loss(clause.folded):
        return []
    names_a_person = any(one.keeper and not one.keeper.organization for one in parsed.values)
    if names_a_person and (state.in_copy_note or state.topic is Topic.COPY):
        return []  # a collector of the copy
    stays = [replace(_without_prose(where), text=clause.text) for where in parsed.values if _is_stated(where, clause)]
    return [
        NoteValue(where, _topics_of(where, clause, state) if _is_plain(where) else NO_TOPIC)
        for where in stays
        if _is_plain(where) or (where.place and clause.folded.endswith("出土") and len(where.place.name) < 4)
    ]


def _as_statement(clause: NoteClause) -> str:
    """The clause in the words of 金石所在地: 藏某館 as 現藏某館, and without the finder's name."""
    if pattern("[藏存嵌](?![文经传])").match(clause.folded):
        return f"現{clause.text}"
    finder = pattern("(?:^|(?<=[年间初末月)]))[由为]?([^年间初末月)]{2,3})<finding>(?=于)").search(clause.folded)
    if finder and is_full_name(finder[1]):
        return f"{clause.text[: finder.start()]}發現{clause.text[finder.end() :]}"
    vague = pattern("<vague_times>").match(clause.folded)
    return clause.text[vague.end() if vague else 0 :]


def _is_stated(where: Whereabouts, clause: NoteClause) -> bool:
    """A name alone is no statement: it may be a man's home."""
    if where.stay is not Stay.UNSPECIFIED:
        return True
    name = fold(where.place.name) if where.place else ""
    is_whole_name = clause.subject or is_known_name(name) or name[-1:] in words("place_endings")  # 在洛陽任職
    cue = pattern("在|位于").match(clause.folded)
    return bool(cue and (is_whole_name or _is_address(clause.folded[cue.end() :])))


def _is_address(folded: str) -> bool:
    """Whether words open with a province, and go on with nothing but the names of places."""
    province = pattern("<vocab/province old_provinces>").match(folded)
    if not province or len(province[0]) < 2 or len(folded) < province.end() + 2 or not folded.isalpha():
        return False
    found = read_place(folded)
    if not found.area or pattern("<not_in_addresses lives denials>").search(found.rest):
        return False
    if not found.rest or is_known_name(found.rest):
        return True
    return not _is_prose(found.rest) and bool(pattern("<place_endings address_endings>$").search(found.rest))


def bare_place(clause: NoteClause) -> Whereabouts | None:
    """The place that a clause is, if it is a province and what lies in it."""
    parsed = parse_whereabouts(clause.text) if _is_address(clause.folded) else None
    if not parsed or parsed.findings or len(parsed.values) != 1:
        return None
    where = parsed.values[0]
    is_keeper = pattern("博物|图书|大学|[书学]院").search(clause.folded)
    return where if where.stay is Stay.UNSPECIFIED and not is_keeper else None


def _without_prose(where: Whereabouts) -> Whereabouts:
    """Of 洛陽農民耕地時出土, only 洛陽 is a place."""
    place = where.place
    while place and place.parent and _is_prose(place.name):
        place = place.parent
    return replace(where, place=place)


def _is_prose(name: str) -> bool:
    folded = fold(name)
    if is_known_name(folded) or (len(folded) in (2, 3) and folded[-1] in words("place_endings")):
        return folded[0] in "其此该某"
    return not 1 < len(folded) <= _LONGEST_PLACE or has("not_places", folded)


def _is_plain(where: Whereabouts) -> bool:
    """Whether the name is known, or has the shape of its kind."""
    if where.keeper:
        return _is_keeper(where.keeper)
    return _is_place(where.place) if where.place else where.stay is Stay.UNEARTHED


def _is_keeper(keeper: Agent) -> bool:
    name = fold(keeper.name)
    if keeper.organization:
        return not pattern("^(?:[省市县]|当地)?[博图文].[馆院所会]$|^[其此该某本不未非给]|<not_keepers>").search(name)
    return is_full_name(name) or (name.endswith("氏") and len(name) < 4) or name[0] in name_words().telling


def _is_place(place: Place) -> bool:
    if place.parent:
        return _is_place(place.parent)
    name = fold(place.name)
    if place.province or is_known_name(name) or read_place(place.name).area:
        return True
    return len(name) > 1 and name[-1] in words("place_endings") and not _is_prose(name)


def _topics_of(where: Whereabouts, clause: NoteClause, state: NoteState) -> Topics:
    if where.stay is Stay.UNEARTHED:
        return THIS_STONE
    if "葬" in clause.folded:
        return NO_TOPIC  # the place has the name of its own time
    if where.stay not in _KEEPING:
        is_of_stone = pattern("[原旧初][在立刻置]|[立刻]").search(clause.folded)
        return NOT_THE_COPY if is_of_stone else _if_said_of_stone(state)
    if clause.subject is Topic.STONE or state.in_stone_note:
        return THIS_STONE - {Topic.COPY}
    if where.keeper and _may_keep_the_copy(where.keeper, clause):
        return STONE_ONLY if state.has_named_stone else NO_TOPIC
    if is_present(where):
        return THIS_STONE - {Topic.COPY}
    return NOT_THE_COPY if where.keeper or "碑林" in clause.folded else _if_said_of_stone(state)


def _may_keep_the_copy(keeper: Agent, clause: NoteClause) -> bool:
    is_provenance = pattern("[入原旧曾]藏|捐").search(clause.folded)
    return not keeper.organization or has("libraries", fold(keeper.name)) or bool(is_provenance)


def _if_said_of_stone(state: NoteState) -> Topics:
    """For 在長安 and 後遷洛陽, which a summary may say of a man."""
    return NO_TOPIC if state.in_summary and not state.has_named_stone else STONE_ONLY


def is_present(where: Whereabouts) -> bool:
    """Whether the words say 現藏, and not only that the stone once went there."""
    return where.stay is Stay.KEPT and has("present", fold(where.text)[:4])
