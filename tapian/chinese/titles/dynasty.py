"""Whether a title opens with a dynasty, where the words after it have to decide: 唐李靖碑, but 唐儉碑."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from tapian.chinese.dynasties import dynasty_names, dynasty_of_title, opens_with_other_word, periods, title_hint
from tapian.chinese.place_names import known_names, known_place
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.titles.names import famous_names, has_safe_surname, leading_name, office_pattern
from tapian.chinese.titles.nouns import last_noun, noun_words
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import NUMERAL, ending, listed, one_of, opening, pattern
from tapian.model.values import ConceptId, HistoricalDate

_HONORIFICS = ("大", "皇", "有", "圣", "伪")
_DATED = re.compile(f"..(?:元|{NUMERAL})年")  # the first character opens an era: 元興元年
_SHORTEST_OTHER_TITLE = 3  # 唐溫泉銘, but 唐興碑


class Sense(Enum):
    DYNASTY = auto()
    EITHER = auto()  # 元周安墓誌
    OTHER = auto()


class Opening(NamedTuple):
    length: int  # of the words that name the dynasty, or 0
    dynasty: ConceptId | None = None  # None too if several had the name
    may_be_surname: bool = False


def dynasty_length(folded: str) -> int:
    """How many characters seem to name a dynasty at the start of a title: 大唐, 南朝宋, 唐代."""
    names, end = dynasty_names(), 0
    if folded[:1] in _HONORIFICS and not opening(folded, names) and opening(folded[1:], names):
        end = 1
    name = opening(folded[end:], names)
    if not name:
        return 0
    end += len(name)
    if len(name) > 1 or len(opening(folded[end:], names)) > 1:  # 唐武周, 五代十國吳越; but 唐宋璟 is a man
        end += len(inner) if len(inner := opening(folded[end:], names)) > 1 else 0
    suffix = re.match("时代|时期|[代朝](?![宗国散议请奉])", folded[end:])
    return end + (suffix.end() if suffix else 0)


def read_opening(name: Stretch, dates: Sequence[HistoricalDate]) -> Opening:
    length = dynasty_length(name.folded)
    if not length:
        return Opening(0)
    hint, dynasty = title_hint(name.plain), dynasty_of_title(name.plain, dates)
    is_one_character = len(opening(name.folded, dynasty_names())) == 1 and name.folded[1:2] not in ("代", "朝")
    if is_one_character and name.folded[0] not in "秦汉" and _is_ritual_bronze(name):
        return _opening_of_bronze(name.folded)
    if not is_one_character or (hint and hint.conclusive):
        return Opening(length, dynasty) if hint else Opening(0)
    sense = _sense(name.folded, dates)
    if sense is Sense.DYNASTY:
        # 故 makes the name conclusive, and leaves the choice among dynasties of one name to the rule for that.
        return Opening(length, dynasty or dynasty_of_title(f"{name.plain[0]}故某某{name.plain[1:]}", dates))
    return Opening(int(bool(dynasty)), dynasty, may_be_surname=sense is Sense.EITHER)


def _is_ritual_bronze(name: Stretch) -> bool:
    noun = last_noun(name)
    return noun is not None and name.folded[1:2] != " " and not noun_words().ritual_bronzes.isdisjoint(noun.kind.types)


def _opening_of_bronze(text: str) -> Opening:
    """商父乙鼎 and 周毛公鼎 name their dynasties. Any other name before a bronze is a state's or a clan's: 晉姜鼎."""
    is_dynasty = text[0] in "商周" and len(text) > _SHORTEST_OTHER_TITLE and not opening(text, known_names())
    return Opening(1, dynasty_names()[text[0]].alone[0]) if is_dynasty else Opening(0)


def _sense(text: str, dates: Sequence[HistoricalDate]) -> Sense:
    """What the first character of a title is, which may name a dynasty."""
    first, rest, words = text[0], text[1:], name_words()
    borne_out = _is_borne_out(first, dates)
    if borne_out is False:  # a man of the Sui may have a stone of the Tang
        return Sense.EITHER if first in "隋唐宋" and leading_name(rest) else Sense.OTHER
    if first not in words.bare_dynasties and not rest.startswith(" "):
        return Sense.OTHER
    if rest.startswith((" ", "《", "“", "「")) or text.startswith("唐唐") or opening(rest, listed("recuts")):
        return Sense.DYNASTY
    if opens_with_other_word(text) or opening(text, known_names()) or _DATED.match(text):
        return Sense.OTHER
    if first in listed("plain_dynasties") and len(opening(rest, noun_words().kinds)) > 2:  # 唐紀功碑, 遼金剛經
        return Sense.DYNASTY
    if name := leading_name(rest):
        return _sense_before_name(first, name, bool(borne_out))
    if first in words.surnames and first != "隋" and (own := leading_name(text)):
        may_be_dynasty = (
            first == "唐" or (first == "宋" and borne_out) or (first in "宋魏梁" and text[len(own) :].startswith("碑"))
        )
        return Sense.EITHER if may_be_dynasty and len(own) > 2 else Sense.OTHER
    return Sense.DYNASTY if _is_followed_as_a_dynasty(text) else Sense.OTHER


def _is_borne_out(name: str, dates: Sequence[HistoricalDate]) -> bool | None:
    """Whether the record's years fall in a dynasty of this name. None if it has none, or names a rival of that time."""
    spans = [(one.start_year, one.end_year) for one in dates if one.start_year is not None and one.end_year is not None]
    named = dynasty_names()[name].possible
    if not any(periods()[one].overlaps(*span) for one in named for span in spans):
        return False if spans else None
    families = {periods()[one].lineage[-1] for one in named}
    return any(not one.dynasty or periods()[one.dynasty].lineage[-1] in families for one in dates) or None


def _sense_before_name(first: str, name: str, borne_out: bool) -> Sense:
    words = name_words()
    if name in famous_names():
        return Sense.DYNASTY
    if len(name) > 2 or first not in words.surnames or first == "隋":
        return Sense.DYNASTY if borne_out or has_safe_surname(name) or first in "唐宋隋汉" else Sense.OTHER
    if not (borne_out or has_safe_surname(name) or first in "唐宋"):  # 梁啟超
        return Sense.OTHER
    is_usual = first in words.usual_dynasties or first == "明"
    is_told = name[0] in words.telling or borne_out or (first == "唐" and has_safe_surname(name))
    return Sense.DYNASTY if is_usual and is_told else Sense.EITHER


def _is_followed_as_a_dynasty(text: str) -> bool:
    first, rest = text[0], text[1:]
    if len(opening(rest, known_names())) > 1 and first in "汉隋唐辽宋明清":
        return True
    if not rest or re.match("[州郡县府村乡镇山君公氏]|.?[寺院观宫](?!世?音)", rest):  # 唐興寺
        return False
    if first in listed("plain_dynasties") and not opening(rest, listed("not_after_dynasties")):
        return len(rest) >= _SHORTEST_OTHER_TITLE or rest in noun_words().kinds
    if first == "秦":
        return bool(pattern("things_of_qin").search(rest)) and not leading_name(text) and "氏" not in rest
    is_ruler = name_words().temple_name.match(rest)
    is_official = re.match(f"[^县州郡]{{1,8}}.?{office_pattern().pattern}(?![墓碑庙祠])...", rest)
    return first in "晋宋元明清" and bool(is_ruler or is_official or re.match("刻..|石[经刻墓]", rest))


def dynasty_after_place(name: Stretch) -> Stretch | None:
    """The dynasty between a place and the last noun: 山東嘉祥漢畫像石."""
    noun = last_noun(name)
    if not noun:
        return None
    before = name[: len(noun.before) + noun.words.folded.startswith("汉画")]
    before = before[:-1] if before.folded.endswith("代") else before
    length = len(ending(before.folded, listed("remarked_dynasties")))
    return before[-length:] if 0 < length < len(before) and known_place(before[:-length].plain) else None


def is_of_a_person(name: Stretch, length: int) -> bool:
    """Whether the dynasty may be only that of the man in a shrine, or of the writer of a model: 晉王羲之十七帖."""
    rest = name.folded[length:].lstrip()
    if re.match(f".{{1,4}}{one_of('honoured')}之?{one_of('shrines')}", rest) and _is_honoured(rest):
        return True
    return bool(pattern("models").search(rest) and (leading_name(rest) or name_words().ruler.match(rest)))


def _is_honoured(text: str) -> bool:
    """A ruler or a minister of the dynasty, and no sage or god of an earlier time."""
    return not opening(text, listed("ancients")) and not opening(text, listed("after_dynasties", "rebuilding"))
