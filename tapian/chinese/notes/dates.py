"""The stone's date in a note: 唐貞觀五年十一月刻, 立於東漢中平二年, 開元九年卒."""

from dataclasses import replace

from tapian.chinese.dates import parse_dates
from tapian.chinese.dynasties import dynasty_names, split_dynasty
from tapian.chinese.folding import fold
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.makers import read_makers
from tapian.chinese.notes.places import bare_place, read_places
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, NOT_THE_COPY, STONE_ONLY, THIS_TEXT, NoteValue, Topic, Topics
from tapian.chinese.notes.words import has, pattern, table, words
from tapian.chinese.vocabulary import scheme
from tapian.model.values import HistoricalDate

_VERB = "<stone_verbs common_verbs life_verbs>"
_DATE_AND_VERB = f"(?P<date>.+?)(?:所|与(?:夫人?|妻|公|府君)(?=合葬))?(?P<verb>{_VERB})(?P<place>[于在].+)?"
_LONGEST_NAMES = 6  # a dynasty and an era
_ONE_DATE = r"[^年载代朝间书撰刻立葬卒0-9()]{0,10}(?:<date_words>|[-0-9()\[\] ~—.?])+"
_DATE = f"{_ONE_DATE}(?:[至到]{_ONE_DATE})?"
_END_OF_DATE = "[年载月日间中初末代朝)]|[甲乙丙丁戊己庚辛壬癸][子丑寅卯辰巳午未申酉戌亥]"
_LAST_YEAR_OF_MING = 1644  # a later date with no verb may well be the rubbing's
_LIFE: Topics = NOT_THE_COPY | {Topic.PERSON}


def whole_date(text: str, state: NoteState) -> HistoricalDate | None:
    """The date that these words are, if they are nothing else and leave no doubt of the years."""
    folded, context = fold(text), state.context
    if not _looks_like_a_date(folded):
        return None
    before = f"{state.last_date.text}，" if state.last_date and pattern("<same_year>").match(folded) else ""
    # An era's name that several dynasties used is that of the dynasty last named.
    dynasty = (state.last_date and state.last_date.dynasty) or context.dynasty
    # The verb tells the parser that a bare name is meant as a time.
    dates = parse_dates(f"{before}{text}立", title=context.title, dynasty=dynasty).dates
    if len(dates) != 1 + bool(before) or dates[-1].start_year is None:
        return None
    date = dates[-1]
    if date.text.lstrip("大皇") != f"{text}立".lstrip("大皇"):
        return None
    lacks_era = (
        not date.era and date.start_year != date.end_year and pattern("[一二三四五六七八九十]年(?!代)").search(folded)
    )
    return None if lacks_era else replace(date, text=text, basis=None)


def _looks_like_a_date(folded: str) -> bool:
    """The parser passes over words that it does not know, so names and places must be kept from it."""
    if len(folded) < 2:
        return folded in words("short_dynasties")
    # An era alone may be a place: 長安, 大同.
    is_a_name = folded in dynasty_names() or (len(folded) > 2 and folded[-2:] in scheme("era").by_label)
    if is_a_name and not (folded.endswith("中") and folded[:-1] in scheme("era").by_label):  # 開元中
        return bool(split_dynasty(folded)[0]) and len(folded) <= _LONGEST_NAMES
    return pattern(_DATE).fullmatch(folded) is not None


def opening_date(clause: NoteClause, state: NoteState) -> HistoricalDate | None:
    """The date before a name, as in 明嘉靖二十四年唐曜重刻. It ends in a word that no name ends in."""
    ends = [found.end() for found in pattern(_END_OF_DATE).finditer(clause.folded)]
    return next(filter(None, (whole_date(clause.text[:end], state) for end in reversed(ends[:6]))), None)


def read_date(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    clause = clause.part(clause.folded.startswith(("于", "以")))
    if found := pattern(f"(?P<verb>{_VERB})(?:于|年代?[为:]|时间[为:])(?P<date>.+)").fullmatch(clause.folded):
        date = whole_date(clause.text[found.start("date") :], state)
        return _dated(date, found["verb"], clause, state) if date else []
    if found := pattern(_DATE_AND_VERB).fullmatch(clause.folded):
        if date := whole_date(clause.text[: found.end("date")], state):
            place = read_places(clause.part(found.start("verb")), state) if found["place"] else []
            is_of_place = found["place"] and not place and found["verb"] not in words("life_verbs")
            return [] if is_of_place else _dated(date, found["verb"], clause, state) + place
        if not found["place"]:
            return _dated_makers(clause, found["verb"], state) or _candidates(found["date"], found["verb"], clause)
    return _dated_burial(clause, state)


def _dated_burial(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    """是年十一月葬河南縣金谷鄉, with no 於."""
    found = pattern("(.+[年月日])([合归迁改祔安]?葬).+<place_endings>").fullmatch(clause.folded)
    date = whole_date(clause.text[: found.end(1)], state) if found else None
    return _dated(date, found[2], clause, state) if found and date else []


def _candidates(folded: str, verb: str, clause: NoteClause) -> list[NoteValue]:
    """The meanings of 貞觀中立, whose era two dynasties used, for a curator to choose from."""
    if verb not in words("stone_verbs") or not _looks_like_a_date(folded):
        return []
    basis = f"date-basis/{table('stone_verbs')[verb]}"
    return [NoteValue(replace(one, text=clause.text, basis=basis), NO_TOPIC) for one in parse_dates(folded).candidates]


def read_listed_place(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    """The older catalogues give a province and a county with no verb, often after the date: 大曆七年福建閩縣."""
    if state.in_summary or state.in_copy_note:
        return []
    date = opening_date(clause, state)
    if date and (not date.era or (date.end_year or 0) > _LAST_YEAR_OF_MING):
        return []  # it may be when and where the stone was found or rubbed
    where = bare_place(clause.part(len(date.text) if date else 0))
    # A note of nothing but a city may say where the copy was made.
    if not where or not (date or clause.start or pattern("[寺庙祠观洞窟]$").search(clause.folded)):
        return []
    return [*(read_bare_date(date, state) if date else ()), NoteValue(where, STONE_ONLY)]


def _dated_makers(clause: NoteClause, verb: str, state: NoteState) -> list[NoteValue]:
    """唐貞觀六年歐陽詢書."""
    date = opening_date(clause, state) if verb not in words("life_verbs") else None
    makers = read_makers(clause.part(len(date.text)), state) if date else []
    if not date or not makers:
        return []
    # 唐代歐陽詢書 dates the man, and the stone may be far later.
    return makers + (_dated(date, verb, clause, state) if date.era or verb in words("stone_verbs") else [])


def _dated(date: HistoricalDate, verb: str, clause: NoteClause, state: NoteState) -> list[NoteValue]:
    basis = table("stone_verbs", "common_verbs", "life_verbs")[verb]
    state.last_date = date
    dated = replace(date, text=clause.text, basis=f"date-basis/{basis}")
    return [NoteValue(dated, NO_TOPIC if date.doubtful else _topics_of(verb, clause, state))]


def _topics_of(verb: str, clause: NoteClause, state: NoteState) -> Topics:
    if verb in words("life_verbs"):
        if has("funerary", fold(state.context.title)):
            return _LIFE
        return NO_TOPIC if state.in_summary else STONE_ONLY
    if verb in words("stone_verbs"):
        return THIS_TEXT | {Topic.HEADING} if "立" in verb else THIS_TEXT
    return NO_TOPIC if (state.in_summary or state.in_copy_note) and not clause.subject else STONE_ONLY


def read_bare_date(date: HistoricalDate, state: NoteState) -> list[NoteValue]:
    """A date with no verb, where nothing follows that it could belong to."""
    if state.in_copy_note or date.end_year is None or len(date.text) < 2:
        return []
    is_sure = not date.doubtful and (date.end_year <= _LAST_YEAR_OF_MING or (state.in_stone_note and date.era))
    return [NoteValue(date, STONE_ONLY if is_sure else NO_TOPIC)]
