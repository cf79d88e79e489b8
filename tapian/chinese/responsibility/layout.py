"""Divides a statement at its punctuation, and lifts brackets and labels out of the running text."""

import re
from dataclasses import dataclass, field

from tapian.chinese.characters import DESCRIBED, HAN_RANGES
from tapian.chinese.enclosures import ROUND, TITLED
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.descriptions import LIFE_DATES, describes_person, name_words
from tapian.chinese.responsibility.names import UNENCODED, surnamed
from tapian.chinese.responsibility.roles import BOUNDARY, role_words

_TOKEN = re.compile(
    rf"(?P<aside>{ROUND}|〔[^〔〕]{{1,20}}〕|【[^【】]{{1,20}}】)|(?P<title>{TITLED})|(?P<entity>&#?\w{{2,12}};|{DESCRIBED.pattern})"
    r"|(?P<square>\[[^\[\]]{1,12}\])|(?P<bracket>[\[\]])|(?P<doubt>\?|か(?=/))|(?P<colon>:)"
    r"|(?P<stop>[;。|\n\r]|\s/\s|\.\s*$)|(?P<comma>[,、])|(?P<gap>[\s/])|(?P<dot>[・·•‧])"
    r"|(?P<life>(?<=[^\W\d]{2})\d{3,4}[-~–—]\d{3,4}(?![\d年]))"
    r"|(?P<ignored>[①-⑳\u200b-\u200f\ufeff「」『』“”]|(?<=[①-⑳])[~-])"
    r"|(?P<text>[a-zà-ɏ][a-zà-ɏ.'-]*(?: [a-zà-ɏ][a-zà-ɏ.'-]*)*"
    rf"|[{HAN_RANGES}]+[\ufe00-\ufe0f\U000e0100-\U000e01ef]?|.)",
    re.DOTALL,
)
_SELECTOR = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_LONGEST_ROLE = 24


@dataclass(slots=True)
class Clause:
    """A stretch without punctuation. Places in `folded` are places in `written`."""

    folded: str = ""
    written: list[str] = field(default_factory=list)
    asides: dict[int, list[str]] = field(default_factory=dict)  # what stood in brackets before each place
    supplied: set[int] = field(default_factory=set)
    label: str = ""  # 碑陰：, 撰者：, 《上尊號碑》
    closed: bool = False  # by a role in brackets
    slashed: bool = False  # its role follows a slash, as Japanese museums write it: 林衡/撰
    vouched: frozenset[str] = frozenset()  # folded names that the record gives elsewhere
    ending: str = ";"  # what follows: `;`, `,`, `、`, `/` or a space

    def text(self, start: int = 0, end: int | None = None) -> str:
        return "".join(self.written[start:end]).strip()

    def add(self, folded: str, written: list[str], supplied: bool = False) -> None:
        if supplied:
            self.supplied.update(range(len(self.folded), len(self.folded) + len(folded)))
        self.folded += folded
        self.written += written

    def add_aside(self, text: str) -> None:
        self.asides.setdefault(len(self.folded), []).append(text.strip())


def lay_out(text: str) -> list[Clause]:
    clauses: list[Clause] = []
    for clause in _Scanner(text).clauses():
        if not (clauses and _continue(clauses[-1], clause)):
            clauses.append(clause)
    return clauses


def _is_role(folded: str) -> bool:
    words = role_words()
    if len(folded) > _LONGEST_ROLE:
        return False
    joiner = words.joiner.match(folded)
    return words.whole(folded[joiner.end() if joiner else 0 :]) is not None


def _lift_leading_role(clause: Clause) -> None:
    """石工王明 is as good as 石工：王明."""
    words = role_words()
    role = words.leading.match(clause.folded)
    if not role or clause.label or clause.asides or clause.supplied or BOUNDARY in clause.folded:
        return
    if 2 <= len(clause.folded) - role.end() <= 5 and clause.folded[-1] not in words.characters:
        clause.label = clause.text(0, role.end())
        clause.folded, clause.written = clause.folded[role.end() :], clause.written[role.end() :]


def _is_surname_before(previous: Clause, clause: Clause) -> bool:
    """王 羲之, 松井 源太, or a library's heading: 汪, 之元."""
    words, surname = name_words(), previous.folded
    if previous.ending == " " and len(surname) == 1:
        return True
    if previous.ending not in " ," or 0 in clause.asides or clause.folded in words.known:
        return False
    if words.compound.fullmatch(surname) or words.japanese.fullmatch(surname):
        return not words.japanese.fullmatch(clause.folded[:2])
    if len(surname) == 1:
        return surname in words.surnames and len(clause.folded) <= 2
    return (
        bool(words.japanese_shape.fullmatch(surname))
        and surname[0] not in words.telling
        and not surnamed(clause.folded)
    )


def _continue(previous: Clause, clause: Clause) -> bool:
    """Joins a clause to the one before, if it only goes on with that one's name or role."""
    if previous.ending == ";" or clause.label or not previous.folded or len(previous.folded) > 4 * _LONGEST_ROLE:
        return False
    if previous.ending in " /" and clause.folded in "立建刻造" and previous.folded[-1] in "撰书篆额":
        return False  # what is left of a date: 李邕撰 立
    if _is_role(clause.folded.removeprefix("等")):
        if previous.ending == "、":
            previous.add("・", ["、"])
        elif clause.folded[0] != "等":
            previous.add(BOUNDARY, [""])
            previous.slashed |= previous.ending == "/"
    elif not ((previous.ending == " " and clause.folded == "等") or _is_surname_before(previous, clause)):
        return False
    offset = len(previous.folded)
    previous.add(clause.folded, clause.written)
    previous.supplied.update(place + offset for place in clause.supplied)
    for place, asides in clause.asides.items():
        previous.asides.setdefault(place + offset, []).extend(asides)
    previous.ending = clause.ending
    return True


class _Scanner:
    def __init__(self, text: str) -> None:
        self._text = text
        self._folded = fold(text)
        self._done: list[Clause] = []
        self._clause = Clause()
        self._supplied = False

    def clauses(self) -> list[Clause]:
        self._scan(0, len(self._text))
        self._close(";")
        return self._done

    def _scan(self, start: int, end: int) -> None:
        for token in _TOKEN.finditer(self._folded, start, end):
            written, clause = self._text[token.start() : token.end()], self._clause
            match token.lastgroup:
                case "text":
                    self._add(token[0], written)
                case "entity":
                    clause.add(UNENCODED, [written], self._supplied)
                case "life":
                    self._life_dates(token, written)
                case "aside" | "square" if LIFE_DATES.fullmatch(token[0][1:-1].strip()):
                    self._life_dates(token, written[1:-1])
                case "aside":
                    self._aside(token[0][1:-1].strip(), written[1:-1].strip())
                case "square" if describes_person(written[1:-1]) and self._opens_name(token):
                    clause.add_aside(written[1:-1])
                case "square":
                    self._supplied = True
                    self._scan(token.start() + 1, token.end() - 1)
                    self._supplied = False
                case "bracket":
                    self._supplied = token[0] == "["
                case "doubt":
                    clause.add_aside("?")
                case "title" if not clause.folded:
                    clause.label = written[1:-1]
                case "title":
                    self._add(token[0], written)
                case "colon":
                    self._clause = Clause(label=clause.text())
                case "stop":
                    self._close(";")
                case "comma":
                    self._close(token[0])
                case "gap":
                    self._gap("/" if token[0] == "/" else " ")
                case "dot":
                    self._dot(token, written)

    def _add(self, folded: str, written: str) -> None:
        if self._clause.closed:
            self._close(",")
        characters = list(written)
        if len(folded) > 1 and _SELECTOR.match(folded[-1]):
            folded, characters[-2:] = folded[:-1], [written[-2:]]
        self._clause.add(folded, characters, self._supplied)

    def _opens_name(self, token: re.Match[str]) -> bool:
        """[唐]李邕 gives a dynasty; [唐]寅 supplies a surname."""
        following = self._folded[token.end() : token.end() + 3]
        lone = len(following) == 1 or following[1:2] in role_words().characters
        return not (lone and token[0][1:-1] in name_words().surnames and following[2:] not in role_words().characters)

    def _life_dates(self, token: re.Match[str], written: str) -> None:
        """They show where the name ends: 陸恭（?-1818）藏."""
        clause = self._clause
        clause.add_aside(written)
        if (
            clause.folded
            and not clause.closed
            and self._folded[token.end() : token.end() + 1] in role_words().characters
        ):
            clause.add(BOUNDARY, [""])

    def _aside(self, folded: str, written: str) -> None:
        """A role in brackets joins the text: 蔡邕（書（傳為））. Anything else is kept beside it."""
        clause = self._clause
        role = re.sub("[,、]", "・", folded.partition("(")[0].strip())
        if clause.folded and not describes_person(written) and _is_role(role):
            clause.add(BOUNDARY + role, ["", *written[: len(role)]], self._supplied)
            if remark := written[len(role) :].strip()[1:-1]:
                clause.add_aside(remark)
            clause.closed = True
        else:
            clause.add_aside(written)

    def _dot(self, token: re.Match[str], written: str) -> None:
        """A dot follows a dynasty, joins the parts of a foreign name, or is a Japanese comma."""
        beside = self._folded[max(0, token.start() - 1) : token.end() + 1]
        if len(self._clause.folded) < 6 and describes_person(self._clause.folded):
            self._gap()
        elif (token[0] == "・" and not re.search("[ァ-ヺーa-z]", beside)) or all(map(_is_role, beside[::2])):
            self._close("、")
        else:
            self._add("·", written)

    def _gap(self, ending: str = " ") -> None:
        clause = self._clause
        if clause.folded and len(clause.folded) < 12 and describes_person(clause.folded):
            self._clause = Clause(label=clause.label, asides={0: [*clause.asides.get(0, []), clause.text()]})
        elif clause.folded:
            self._close(ending)

    def _close(self, ending: str) -> None:
        clause = self._clause
        if clause.folded:
            clause.ending = ending
            _lift_leading_role(clause)
            self._done.append(clause)
        elif self._done:
            if clause.asides:
                last = self._done[-1]
                last.asides.setdefault(len(last.folded), []).extend(clause.asides[0])
            if self._done[-1].ending != ";":
                self._done[-1].ending = ending
        if clause.folded or not clause.label or ending == ";":
            self._clause = Clause()
