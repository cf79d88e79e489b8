"""Makers in a note: 魏徵撰，歐陽詢正書並篆額, 碑文由魏徵撰寫."""

from collections.abc import Iterator

from tapian.chinese.faces import is_main_text
from tapian.chinese.folding import fold
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, STONE_ONLY, THIS_STONE, THIS_TEXT, NoteValue, Topic, Topics
from tapian.chinese.notes.words import has, pattern, table
from tapian.chinese.place_names import is_known_name
from tapian.chinese.responsibility import concerns_copy, is_full_name, is_responsibility, parse_responsibility
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.responsibility.roles import role_words
from tapian.model.values import Agent, Contribution


def read_makers(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    if role_words().characters.isdisjoint(clause.folded) or pattern("[《“「]").search(clause.folded):
        return []
    text = _as_statement(clause)
    shares = parse_responsibility(text).values if is_responsibility(text) else ()
    if not all(_is_credible(share, clause) for share in shares):
        return []
    named = [share for share in shares if share.agent or has("unknown", clause.folded)]
    among_others = len(shares) > 1 or state.has_named_maker
    return [value for share in named for value in _values(share, among_others, state)]


def _is_credible(share: Contribution, clause: NoteClause) -> bool:
    if not share.roles or pattern("^<not_roles>$|题[字记]$").search(fold(share.role_text)):
        return False
    if "role/sponsor" in share.roles and pattern("为[^所]*$").search(clause.whole_folded):
        return False  # 為某某造 names the person for whom it was made
    name = fold(share.agent.name) if share.agent else ""
    if not share.agent or share.agent.organization or name in name_words().known:
        return True
    return not (is_known_name(name) or pattern("^.<not_names>$|^[一二三四五六七八九十年月]|[年月中]$").search(name))


def _as_statement(clause: NoteClause) -> str:
    """歐陽詢所書 as 歐陽詢書, and 書者為歐陽詢 as 書者：歐陽詢."""
    if label := pattern("(<telling_labels>)(?:者?[为是系]|(?<=[者人]))(?!<denials>|姓名|:)").match(clause.folded):
        return f"{clause.text[: label.end(1)]}：{clause.text[label.end() :]}"
    if verb := pattern("<plain_verbs>的?$").search(clause.folded):
        plain = table("plain_verbs")[verb[0].removesuffix("的")]
        written = clause.text[verb.start() + verb[0].index(plain)] if plain in verb[0] else plain
        return clause.text[: verb.start()] + written
    return clause.text


def is_plainly_a_name(agent: Agent) -> bool:
    """A listed surname or a word beside it (僧, an office, a dynasty) must speak for a name that is met in prose."""
    name, names = fold(agent.name), name_words()
    if agent.note or agent.organization or is_full_name(name):
        return True
    return bool(names.ruler.search(name) or names.prince.fullmatch(name))


def _values(share: Contribution, among_others: bool, state: NoteState) -> Iterator[NoteValue]:
    topics = NO_TOPIC if share.attributed else _topics_of(share, among_others, state)
    is_plain = not share.agent or is_plainly_a_name(share.agent) or "role/character-gatherer" in share.roles
    # A long set phrase such as 撰并正書 vouches for three characters before it, whatever the surname.
    is_plain |= bool(share.agent and len(share.agent.name) == 3 and len(share.role_text) >= 3 and share.script)
    yield NoteValue(share, topics if is_plain else NO_TOPIC)
    # The script is still news where a field has named the calligrapher.
    if share.script and is_main_text(share.part, (), share.roles):
        yield NoteValue(share.script, topics)


def _topics_of(share: Contribution, among_others: bool, state: NoteState) -> Topics:
    if concerns_copy(share):
        if state.in_stone_note or (state.in_summary and state.topic is not Topic.COPY):
            return NO_TOPIC
        # 端方舊藏 may be said of the stone.
        return frozenset({Topic.COPY}) if "role/collector" in share.roles and not state.in_copy_note else THIS_STONE
    if state.cites_a_book and share.roles == ("role/author",):
        return NO_TOPIC  # 見《校碑隨筆》，方若撰
    if state.in_copy_note:
        return STONE_ONLY  # 某某書 may be said of a label or a frontispiece
    if share.role_text == "篆" and state.has_named_maker:
        return NO_TOPIC  # he may have written the heading, or the whole text
    if among_others or has("sure_roles", fold(share.role_text)):
        return THIS_TEXT
    agent = share.agent
    is_telling = agent and (agent.note or len(agent.name) > 2 or fold(agent.name) in name_words().known)
    return STONE_ONLY if is_telling else NO_TOPIC
