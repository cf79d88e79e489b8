"""The kind, material and face of the artifact, and the person whom it commemorates."""

from tapian.chinese.faces import faces_named
from tapian.chinese.folding import fold
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, NOT_THE_COPY, STONE_ONLY, THIS_STONE, THIS_TEXT, NoteValue, Topic
from tapian.chinese.notes.words import pattern, table, words
from tapian.chinese.responsibility import is_full_name, parse_responsibility
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.term_lists import labels
from tapian.model.claims import Claim
from tapian.model.values import Agent, Whereabouts

_CARVED_ON = "<face_leads>(?:[^《]*《[^》]*》之?)?(<faces>)|<face_leads>.*[碑》]之([阴侧])"
# 拓片含陽、陰及兩側, or 拓片陽、陰均高152厘米.
_FACES_LISTED = "(?:含|包括)?(碑?阳(?:[、及与和并]?[碑两]?[阴侧额])+)(?:[均各皆][高长].*)?"
_SHORT_FACES = {"阳": "face/front", "阴": "face/reverse", "侧": "face/side", "额": "face/head"}


def read_type(clause: NoteClause, _: NoteState) -> list[NoteValue]:
    if pattern("<face_leads><cliffs>").fullmatch(clause.folded):
        return [NoteValue("artifact-type/cliff", STONE_ONLY)]
    kind = labels("artifact-type").get(clause.folded) if clause.folded in words("types") else None
    return [NoteValue(kind, STONE_ONLY)] if kind else []


def read_material(clause: NoteClause, _: NoteState) -> list[NoteValue]:
    found = pattern("(?:<material_leads>(?=.))?(.{1,4}?)(<material_tails>)?").fullmatch(clause.folded)
    if not found or len(clause.folded) < 2 or clause.folded in words("not_materials"):
        return []
    other_name = table("materials").get(found[1])
    material = f"material/{other_name}" if other_name else labels("material").get(found[1])
    return [NoteValue(material, NOT_THE_COPY)] if material and material != "material/ink" else []


def implied_material(clause: NoteClause, claims: list[Claim]) -> list[Claim]:
    """石藏某館 and 某館藏石 say that it is of stone."""
    is_located = any(isinstance(one.value, Whereabouts) and not one.doubtful for one in claims)
    says_stone = pattern("^[此该志帖]?石" if clause.subject else "藏石$").search(clause.whole_folded)
    return [Claim("material/stone", clause.whole)] if is_located and says_stone else []


def read_faces(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    """刻於某碑碑陰 gives the face that the inscription is on; 僅拓碑陽 and 此為碑陰 those that the copy shows."""
    if clause.subject is Topic.COPY and (listed := pattern(_FACES_LISTED).fullmatch(clause.folded)):
        return [NoteValue(_SHORT_FACES[one], THIS_TEXT) for one in listed[1] if one in _SHORT_FACES]
    if not faces_named(clause.folded[-8:]):
        return []
    if found := pattern(_CARVED_ON).fullmatch(clause.folded):
        topics = NOT_THE_COPY if "《" in clause.folded else STONE_ONLY
        is_reverse_or_side = faces_named(named := found[1] or found[2]) <= {"face/reverse", "face/side"}
        return [NoteValue(one, topics) for one in faces_named(named) if is_reverse_or_side]
    found = pattern("(<shown_leads>)?((?:<faces>[、及与和并]?)+)(<copy_tails>)?").fullmatch(clause.folded)
    if not found or not (found[1] or found[3] or clause.subject) or state.in_summary:
        return []
    return [NoteValue(one, THIS_TEXT) for one in sorted(faces_named(found[2]))]


def read_commemorated(clause: NoteClause, _: NoteState) -> list[NoteValue]:
    found = pattern("<commemorated>(?:名为|[为是系即名:])?(?:.{1,3}故)?(.{2,16})").fullmatch(clause.folded)
    if not found and clause.subject:
        found = pattern("(.{2,16}?)的?<memorials>").fullmatch(clause.folded)
    agent = _person(clause.text[slice(*found.span(1))]) if found else None
    if not agent:
        return []
    # 王羲之墓誌 has a name that ends in 之, and 張遷之墓誌 has not.
    is_clear = not (clause.subject and agent.name.endswith("之")) or fold(agent.name) in name_words().known
    return [NoteValue(agent, THIS_STONE if is_clear else NO_TOPIC)]


def _person(text: str) -> Agent | None:
    """The one person whom these words name in full, after any dynasty and office. 李氏 and 范陽人 name nobody."""
    if pattern("[之的].|[妻母女氏某籍]|夫人|人[也士]?$|<lives denials>").search(fold(text)):
        return None
    if is_full_name(text):
        return Agent(text)
    shares = parse_responsibility(f"{text}撰").values
    agent = shares[0].agent if len(shares) == 1 else None
    return agent if agent and text.endswith(agent.name) and is_full_name(agent.name) else None
