"""Whether a note says that this stone is a recut, a forgery or the original, or that it is lost."""

from dataclasses import replace

from tapian.chinese.dates.filing import RECUT
from tapian.chinese.dynasties import periods
from tapian.chinese.losses import read_loss
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.dates import opening_date, whole_date
from tapian.chinese.notes.makers import is_plainly_a_name
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, NOT_THE_COPY, OTHERS, STONE_ONLY, THIS_TEXT, NoteValue, Topics
from tapian.chinese.notes.words import has, pattern, words
from tapian.chinese.place_names import read_place
from tapian.chinese.responsibility import is_responsibility, parse_responsibility
from tapian.model.claims import Claim
from tapian.model.values import HistoricalDate

_LONGEST_BARE_LOSS = 3  # 今已佚
_LONGEST_TAIL = 16
_SUSPECTED = "(?:(?!<first_cuttings>)(<recuts>)|<forgeries>)(?<![翻伪])(?:<carving_tails>|[ぁ-ゖ]){0,6}(?:于.*)?$"
_CARVING = (
    "(?P<by>.*?)(?P<model>[据依用以从].+?)?所?(?:(?P<recut><recuts>)|<forgeries>)"
    "(?:[宋唐](?:拓|刻)?|[之的])?<carving_tails>{0,2}(?:[于自](?P<after>.+))?"
)


def read_carving(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    if clause.folded in words("originals_stated"):
        return [NoteValue("carving/original", _topics_of(clause, state))]
    if clause.of_original or not pattern("<recuts forgeries>").search(clause.folded):
        return []
    found = pattern(_CARVING).fullmatch(clause.folded)
    if not found:
        return []
    is_clear, date = _who_and_when(clause.part(0, found.end("by")), state)
    if not is_clear:
        return []
    if found["after"]:
        date = date or whole_date(clause.text[found.start("after") :], state)
    topics = _topics_of(clause, state)
    if not found["recut"]:
        return [NoteValue("carving/forged", topics)]
    if _may_be_first_cutting(found["recut"], found["by"], clause):
        topics = NO_TOPIC
    dated = [replace(date, text=clause.text, basis=RECUT)] if date else []
    return [
        NoteValue("carving/recut", topics),
        *(NoteValue(one, NO_TOPIC if one.doubtful else topics) for one in dated),
    ]


def suspected_carving(clause: NoteClause, state: NoteState) -> list[Claim]:
    """A clause that was not read, but tells of a recutting or a forgery, is put to a curator."""
    found = pattern(_SUSPECTED).search(clause.folded[-_LONGEST_TAIL:])
    if not found or state.topic in OTHERS or (state.in_summary and not clause.subject):
        return []
    if pattern("<existence denials other_texts>|ない|ず|ません|あ[るり]").search(clause.whole_folded):
        return []
    return [Claim("carving/recut" if found[1] else "carving/forged", clause.whole, doubtful=True)]


def _may_be_first_cutting(verb: str, by: str, clause: NoteClause) -> bool:
    """摹刻 from a manuscript makes an original, and 後世翻刻 may only say that recuts exist."""
    if clause.subject or clause.folded.endswith("本"):
        return False
    return by.startswith("后世") or (
        verb in words("first_cuttings") and not pattern("拓|原[石碑刻]").search(clause.folded)
    )


def _topics_of(clause: NoteClause, state: NoteState) -> Topics:
    # A summary tells the history of a famous stone, with all its recuts.
    return NO_TOPIC if state.in_summary and not clause.subject and not state.is_short else THIS_TEXT


def _who_and_when(lead: NoteClause, state: NoteState) -> tuple[bool, HistoricalDate | None]:
    """Whether the words before the verb are no more than a date, a maker or a place; and that date."""
    lead = lead.part(lead.folded.startswith("于"))
    if not lead.folded or lead.folded in words("later_hands"):
        return True, None
    if date := whole_date(lead.text.removesuffix("人"), state):
        return True, date
    date = opening_date(lead, state)
    rest = lead.part(len(date.text) if date else 0)
    rest = rest.part(rest.folded.startswith("由"))
    if pattern("^[有另又]|.<existence>|<denials>").search(rest.folded):  # 曾 and 常 are surnames too
        return False, None
    if rest.folded in words("later_hands") or (read_place(rest.text).area and not has("other_texts", rest.folded)):
        return True, date
    statement = f"{rest.text}撰"
    agents = [share.agent for share in parse_responsibility(statement).values] if is_responsibility(statement) else []
    if not agents or not all(agent and is_plainly_a_name(agent) for agent in agents) or has("other_texts", rest.folded):
        return False, None
    if not date and agents[0] and (dynasty := agents[0].dynasty):
        date = HistoricalDate(lead.text, periods()[dynasty].start, periods()[dynasty].end, dynasty=dynasty)
    return True, date


def read_survival(clause: NoteClause, _: NoteState) -> list[NoteValue]:
    said = read_loss(clause.text)
    if not said:
        return []
    # 已佚 may go on about a lid or a part, but 下落不明 and a dated loss seldom do.
    is_telling = said.of_the_stone and (said.loss.date or len(clause.folded) > _LONGEST_BARE_LOSS)
    return [NoteValue(said.loss, NO_TOPIC if said.doubtful else NOT_THE_COPY if is_telling else STONE_ONLY)]
