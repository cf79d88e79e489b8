"""The title of another inscription: whether words are one, the date before it, and several in a row."""

import re

from tapian import definitions
from tapian.chinese.dates import parse_dates
from tapian.chinese.dynasties import split_dynasty
from tapian.chinese.enclosures import TITLED, masked, split_outside
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER
from tapian.chinese.term_lists import WordLists
from tapian.model.values import HistoricalDate

LONGEST_TITLE = 200
IDENTIFIER = re.compile(r"[a-z]{0,8}[ -]?\d[\da-z:./_-]{0,30}|[a-z][a-z:._/-]{1,20}\d[\da-z:./_-]{0,30}")
SHELFMARK = re.compile(r"\w{1,4} ?[a-z]{0,4}\d[\da-z:./_-]{0,30}")  # 善2741, 卷1:19

_DOT = re.compile("[·・•‧]")
_DATE = re.compile(
    rf".{{0,12}}?(?:{INTEGER}|元|[甲乙丙丁戊己庚辛壬癸][子丑寅卯辰巳午未申酉戌亥])[年载](?: ?\([前\d ]{{1,6}}年?\))?"
    rf"(?:闰?(?:{INTEGER}|[正腊冬])月(?:初?{INTEGER}日|[朔望晦]日?|[上中下]旬)?)?"
)


class TitleWords:
    def __init__(self) -> None:
        lists = WordLists("relations")
        self.genres = tuple(lists.words("genres"))
        self.wholes = tuple(lists.words("wholes"))
        self.blanks = lists.words("blanks")
        self.generic = re.compile(f"(?:{lists.pattern('generic', 'genres', 'faces', 'copies')}|{INTEGER})*+")


@definitions.cached
def title_words() -> TitleWords:
    return TitleWords()


def ends_like_title(text: str) -> bool:
    return re.sub(r"\([^()]*\)$", "", fold(text)).strip().endswith(title_words().genres)


def names_a_work(text: str) -> bool:
    """劉仲遊詩 does; 題名, 宋人題記 and 花紋 do not."""
    long_enough = len(text) > 2 or fold(text).endswith(("经", "碑", "帖"))  # 心經, but not 學記
    if not long_enough or len(text) > LONGEST_TITLE:
        return False
    return ends_like_title(text) and not title_words().generic.fullmatch(fold(text))


def read_date(text: str) -> HistoricalDate | None:
    """The date that the words are, if they are just one. 宋拓 dates a copy, and so says nothing of a title."""
    dates = parse_dates(text).dates if text and not re.search("[拓藏]", fold(text)) else ()
    return dates[0] if len(dates) == 1 and (dates[0].start_year is not None or _DATE.fullmatch(fold(text))) else None


def split_date(text: str) -> tuple[HistoricalDate | None, str]:
    """The date before a title, and the title: 清光緒二十年|張大年題記, 北魏|龍門二十品.

    The rules write such a date with its dynasty. One without is part of the title, as in 崇禎七年進士題名碑.
    """
    dynasties, after_dynasty = split_dynasty(text)
    if (found := _DATE.match(fold(text))) and (date := read_date(text[: found.end()])):
        rest = text[found.end() :].lstrip(" ,，的")
        apart = bool(dynasties) or text[0].isdigit() or text[found.end() : found.end() + 1] in (" ", "，")
        return date, rest if apart and len(rest) > 1 and not title_words().generic.fullmatch(fold(rest)) else text
    dynasty = text[: len(text) - len(after_dynasty)]
    if len(dynasty) > 1 and len(after_dynasty) > 3 and names_a_work(after_dynasty) and after_dynasty[0] != "故":
        return read_date(dynasty), after_dynasty.strip()
    return None, text


def split_list(text: str, separator: str = "[、,]") -> list[str]:
    """Divides only after what is complete in itself, so 瞻近、龍保二帖 stays whole."""
    hidden, items, start, piece = masked(text), [], 0, 0
    for found in re.finditer(f"{separator}|(?<=》)(?=《)", hidden):
        last, piece = hidden[piece : found.start()].strip(), found.end()
        if last.endswith(("》", "〉", ")")) or SHELFMARK.fullmatch(last) or (len(last) > 1 and ends_like_title(last)):
            items.append(text[start : found.start()])
            start = found.end()
    return [item.strip() for item in [*items, text[start:]] if item.strip()]


def marked_title(text: str) -> tuple[str, str, str] | None:
    """What stands before a title in 《》, the title, and what follows it."""
    found = re.search(TITLED, masked(text))
    if not found:
        return None
    return text[: found.start()].strip(), text[found.start() + 1 : found.end() - 1].strip(), text[found.end() :].strip()


def split_joint_title(title: str) -> tuple[str, ...]:
    """The works that a joint title (合订题名) names, or nothing if it is the title of one work."""
    if not _DOT.search(fold(title)) or len(split_outside(title, _DOT.pattern)) < 2:
        return ()
    works = [work[1:-1] if re.fullmatch(TITLED, work) else work for work in split_list(title, _DOT.pattern)]
    if len(works) < 2 or fold(works[0]).endswith(title_words().wholes):
        return ()
    return tuple(works) if all(map(names_a_work, works)) else ()
