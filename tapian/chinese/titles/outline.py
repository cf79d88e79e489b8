"""Takes a title apart: the name of the stone, the whole that it belongs to, and what is added about the copy."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from tapian import definitions
from tapian.chinese.dates.phrases import date_length
from tapian.chinese.dynasties import dynasty_names
from tapian.chinese.enclosures import ROUND
from tapian.chinese.term_lists import any_of, term_lists
from tapian.chinese.titles.dynasty import read_opening
from tapian.chinese.titles.names import is_name
from tapian.chinese.titles.nouns import OBJECT, last_noun, telling_noun
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import NUMERAL, ending, listed, one_of, opening, pattern
from tapian.chinese.vocabulary import scheme

_PIECE = re.compile(rf"(?P<remark>{ROUND})|[^\s()/:;,。–—―·・•‧_-]+")
_FACE = re.compile("[并同附]?[碑志]?[阴阳额侧盖]")
_LONGEST_COPY_PHRASE = 24
_MOST_COPY_PHRASES = 5


@dataclass(slots=True)
class Outline:
    name: Stretch  # of the stone, or of the part where a whole is named too
    whole: Stretch | None = None
    volume: Stretch | None = None
    copy_phrases: list[Stretch] = field(default_factory=list)  # 宋拓, 墨拓本, 軸
    remarks: list[Stretch] = field(default_factory=list)  # in round brackets, or after the name
    has_later_hand: bool = False  # whose words may be on the rubbing, or be a stone of their own


class _Grammar:
    def __init__(self) -> None:
        dynasty = any_of(dynasty_names())
        era = any_of(label for label in scheme("era").by_label if not label.isascii())
        era_pairs = any_of(term_lists("impressions")["era_pairs"])
        year = f"(?:(?:元|{NUMERAL})年)"
        period = f"(?:{dynasty}{{1,2}}{era}?{year}?|{era}{year}?|[0-9]{{4}}年|{era_pairs})"
        time = f"{period}{one_of('rubbing_times')}{{0,2}}"
        manner, words = one_of("rubbing_manners"), one_of("rubbing_words")
        rubbing = f"{one_of('rubbing_manners', 'closing_manners')}{{0,3}}{words}"
        count = f"{NUMERAL}{one_of('units')}"
        mount = f"(?:{NUMERAL}?{one_of('mounts')}|{one_of('reproductions')})"
        self.time = re.compile(f"{time}$")
        self.opening = re.compile(
            f"(?:{time}{manner}{{0,3}}|{manner}{{1,3}}|(?=拓[本片]))(?=拓(?![跋拔])){words}|{one_of('reproductions')}"
        )
        self.closing = re.compile(f"の?(?:{rubbing}(?:{count}|.{{2}}文|[a-z0-9]{{1,3}})?|(?<![哀谥玉金]){mount})$")
        self.alone = re.compile(f"{count}|{mount}|卷")
        sequence = f"(?:{NUMERAL}|{one_of('sequence_words')})"
        self.volume = re.compile(f"[卷之]?第?{sequence}[集部]?|第{NUMERAL}[卷册辑号]|[上中下][卷册]")
        self.later_hand = re.compile(
            f"{dynasty}?代? ?(?P<name>.{{2,4}}?){one_of('scripts')}?(?P<act>{one_of('later_acts')})(?![名诗刻])"
        )
        self.in_whole = re.compile(
            f"(?P<whole>.{{2,}}?{one_of('wholes')})(?P<volume>卷第?{sequence}|第{NUMERAL}[卷册]?|之?{NUMERAL}$)?"
            "(?:之?$|(?(volume)之?|之)(?P<part>.{3,}))"
        )


@definitions.cached
def _grammar() -> _Grammar:
    return _Grammar()


def _without_copy(piece: Stretch, phrases: list[Stretch]) -> Stretch:
    """Moves the words about the copy from both ends of a piece to `phrases`."""
    grammar = _grammar()
    if grammar.alone.fullmatch(piece.folded):
        phrases.append(piece)
        return piece[:0]
    for _ in range(_MOST_COPY_PHRASES):
        if found := grammar.opening.match(piece.folded):
            phrases.append(piece[: found.end()])
            piece = piece[found.end() :]
        elif found := grammar.closing.search(piece.folded, max(0, len(piece) - _LONGEST_COPY_PHRASE)):
            start = _start_of_time(piece, found.start()) if "拓" in found[0] else found.start()
            phrases.append(piece[start:])
            piece = piece[:start]
        else:
            break
    return piece


def _start_of_time(piece: Stretch, end: int) -> int:
    """宋 is the time of the rubbing in 張遷碑宋拓本, but 明 ends a name in 王守明拓本."""
    if end and date_length(piece.folded) >= end:  # 清末民初拓本
        return 0
    time = _grammar().time.search(piece.folded[:end], max(0, end - 14))
    before = piece[: time.start()] if time else None
    return len(before) if before and (last_noun(before) or before.folded[-1] in listed("genres")) else end


def _pieces(title: Stretch) -> Iterator[tuple[Stretch, bool]]:
    """The stretches between spaces, dashes and brackets, and whether each stands in round brackets."""
    for found in _PIECE.finditer(title.unquoted):
        if not found["remark"]:
            yield title.matched(found), False
        else:
            inside = title.matched(found)[1:-1]
            yield from ((inside.matched(one).strip(), True) for one in re.finditer("[^,;。]+", inside.folded))


@definitions.cached
def outline_of(text: str) -> Outline:
    """Callers share the result, and must not change it."""
    title = Stretch.of(text)
    made = Outline(title[:0])
    pieces: list[Stretch] = []
    mounted_after = None  # how many pieces stand before the first 軸 or 冊
    for written, is_remark in _pieces(title):
        piece = written if _grammar().volume.fullmatch(written.folded) else _without_copy(written, made.copy_phrases)
        if not piece and pieces and written.folded in listed("mounts") | {"卷"}:
            mounted_after = mounted_after or len(pieces)
        elif pieces and _grammar().volume.fullmatch(piece.folded):
            made.volume = made.volume or (piece if len(pieces) == 1 else None)
        elif piece:
            (made.remarks if is_remark or _FACE.fullmatch(piece.folded) else pieces).append(piece)
    if not pieces and made.remarks:  # 拓本(居庸關碑文)
        pieces.append(made.remarks.pop(0))
    if pieces:
        _name_and_whole(made, pieces, is_part=mounted_after == 1)
        _set_findspot_apart(made)
        _set_later_hand_apart(made)
    return made


def _name_and_whole(made: Outline, pieces: list[Stretch], is_part: bool) -> None:
    first, *rest = pieces
    found = _grammar().in_whole.fullmatch(first.folded)
    is_volume = made.volume and ending(first.folded, listed("wholes"))
    if found and (found["volume"] or found["part"]):
        made.volume = first.matched(found, "volume") if found["volume"] else made.volume
        made.whole, rest = first.matched(found, "whole"), [*filter(None, [first.matched(found, "part")]), *rest]
    elif is_volume or (rest and _is_a_part(rest, first, is_part or bool(made.volume))):
        made.whole = first
    else:
        rest = pieces
    # 唐 顏真卿 多寶塔碑 is one name, which ends with the first piece that has a noun.
    count = next((at + 1 for at, piece in enumerate(rest) if last_noun(piece) or telling_noun(piece)), len(rest))
    for piece in rest[:count]:
        made.name += piece if not made.name else Stretch(piece.title, " ", piece.places[:1]) + piece
    made.remarks += rest[count:]


def _set_findspot_apart(made: Outline) -> None:
    """In 洛陽出土北魏元楨墓誌, the name begins after the findspot."""
    verb = pattern("unearthed").search(made.name.unquoted)
    if verb and (rest := made.name[verb.end() :].strip(" 的之")) and opening(rest.folded, dynasty_names()):
        made.remarks.append(made.name[: verb.end()])
        made.name = rest


def _set_later_hand_apart(made: Outline) -> None:
    """In 清陳澧題字琅琊臺刻石 and 清端方藏漢碑, the man and his dynasty have no part in the making of the stone."""
    found = _grammar().later_hand.match(made.name.unquoted)
    if not found or not is_name(found["name"]):
        return
    rest = made.name[found.end() :].strip()
    noun = last_noun(rest)
    is_older = read_opening(rest, ()).dynasty
    is_named = noun and len(noun.before) > 1 and (len(found["act"]) > 1 or noun.kind.group == OBJECT)
    if is_older or is_named:
        made.name, made.has_later_hand = rest, True


def _is_a_part(rest: list[Stretch], first: Stretch, set_apart: bool) -> bool:
    """Whether what follows the first piece names a part of it, and not a face, a maker or the same again."""
    text = rest[0].folded
    if (
        re.fullmatch(".{2,6}[书撰跋题藏本]|.{0,8}[重翻伪]刻", text)
        or "".join(one.folded for one in rest) == first.folded
    ):
        return False
    return set_apart or bool(ending(first.folded, listed("compilations")))


def remarks_only(title: Stretch) -> Outline:
    """The outline of a subtitle, which adds to a name and has none of its own."""
    made = Outline(title[:0])
    made.remarks += filter(None, (_without_copy(piece, made.copy_phrases) for piece, _ in _pieces(title)))
    return made
