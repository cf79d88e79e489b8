"""What is parsed from a cataloguer's prose. Every text here is as written; what is unknown is None or empty."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum, auto

from tapian.model.elements import Relation, TitleKind

ConceptId = str  # `scheme/slug`, such as `script/clerical`


class Origin(StrEnum):
    """Where a value was read that has no field of its own. A later one only fills what the earlier leave empty."""

    TITLE = auto()
    NOTE = auto()  # or a summary
    REGISTER = auto()


@dataclass(frozen=True, slots=True)
class Evidence:
    origin: Origin
    words: str


@dataclass(frozen=True, slots=True)
class Title:
    kind: TitleKind
    text: str
    pinyin: str = ""  # the cataloguer's own; without it, one is made
    language: str = ""  # only where the source says


@dataclass(frozen=True, slots=True)
class Keyword:
    text: str
    pinyin: str = ""


@dataclass(frozen=True, slots=True)
class HistoricalDate:
    """One event's date. Years are astronomical (前219 is -218) and days are Julian day numbers."""

    text: str
    start_year: int | None = None
    end_year: int | None = None
    start_day: int | None = None
    end_day: int | None = None
    dynasty: ConceptId | None = None
    era: ConceptId | None = None
    basis: ConceptId | None = None  # 立, 葬, 書, 翻刻, 拓 ...
    inferred: bool = False  # [in brackets]
    doubtful: bool = False  # with a question mark
    of_rubbing: bool = False  # dates the rubbing, where one statement dates both it and the stone


@dataclass(frozen=True, slots=True)
class Agent:
    name: str
    organization: bool = False
    dynasty: ConceptId | None = None
    note: str = ""  # 责任者说明: 清高宗, 清釋, 日本
    pinyin: str = ""
    romanized: str = ""  # the heading that a MARC 21 record pairs with the name in characters
    life_dates: str = ""
    authority_ids: tuple[str, ...] = ()  # $3 and $0


@dataclass(frozen=True, slots=True)
class Contribution:
    """One agent's share in a work. Without an agent it records that the name is unknown (佚名)."""

    agent: Agent | None
    roles: tuple[ConceptId, ...] = ()
    role_text: str = ""  # 责任方式: 撰並書
    script: ConceptId | None = None
    part: str = ""  # 碑陰
    and_others: bool = False  # 等
    attributed: bool = False  # 傳
    supplied: bool = False  # [in brackets]


@dataclass(frozen=True, slots=True)
class Place:
    """A place inside its parent. The outermost one names its province, if that is known."""

    name: str
    key: str  # the same for every spelling of the place among its siblings: 陝西 and 陕西省
    parent: "Place | None" = None
    province: ConceptId | None = None


def outside_in(place: Place | None) -> tuple[Place, ...]:
    """A place's parents from the outermost, and then the place."""
    return (*outside_in(place.parent), place) if place else ()


def province_of(place: Place | None) -> ConceptId | None:
    return (place.province or province_of(place.parent)) if place else None


class Stay(StrEnum):
    """How an artifact is tied to a place."""

    ERECTED = auto()  # 原在, 立於
    UNEARTHED = auto()  # 出土
    FORMERLY_KEPT = auto()  # 曾歸
    KEPT = auto()  # 現藏
    UNSPECIFIED = auto()


@dataclass(frozen=True, slots=True)
class Whereabouts:
    text: str
    stay: Stay
    place: Place | None = None
    keeper: Agent | None = None
    date: HistoricalDate | None = None


@dataclass(frozen=True, slots=True)
class Loss:
    """The stone is lost or destroyed (已佚, 燬)."""

    date: HistoricalDate | None = None


@dataclass(frozen=True, slots=True)
class Writing:
    """How one part of an artifact is written: 志行書，34行，行31字."""

    text: str
    part: str = ""
    scripts: tuple[ConceptId, ...] = ()
    features: tuple[ConceptId, ...] = ()
    languages: tuple[ConceptId, ...] = ()
    lines: int | None = None
    characters_per_line: int | None = None
    characters: int | None = None
    ligatures: int | None = None  # 合文
    repetitions: int | None = None  # 重文
    approximate: bool = False  # 餘, 不等, 約


@dataclass(frozen=True, slots=True)
class Impression:
    """When and how a rubbing was taken: 清宣統二年拓，全形拓，朱墨套色拓."""

    dates: tuple[HistoricalDate, ...] = ()
    techniques: tuple[ConceptId, ...] = ()
    inks: tuple[ConceptId, ...] = ()


@dataclass(frozen=True, slots=True)
class Quantity:
    count: Decimal
    unit: ConceptId  # 張, 冊, 開, 軸 ...


@dataclass(frozen=True, slots=True)
class Sheet:
    """One measurement, in centimetres, of `count` sheets alike."""

    text: str
    part: str = ""  # 碑, 額, 半開墨紙, 帖芯
    count: int = 1
    height: Decimal | None = None
    width: Decimal | None = None
    depth: Decimal | None = None
    diameter: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Seal:
    legend: str
    owner: Agent | None = None


@dataclass(frozen=True, slots=True)
class Citation:
    """Where a work records the inscription: 《金石萃編》2/1."""

    text: str
    work: str
    volume: str = ""
    pages: str = ""


@dataclass(frozen=True, slots=True)
class Link:
    """A relation to something that is named, and that may or may not have a record."""

    relation: Relation
    title: str = ""
    identifier: str = ""  # a record's identifier or a shelfmark; a text that may be either or a title goes in both
    uri: str = ""
    text: str = ""  # the whole phrase, or the line of a list of 子目
    volume: str = ""
    position: int | None = None
    date: HistoricalDate | None = None  # of the target, which tells namesakes apart
    contributions: tuple[Contribution, ...] = ()  # what a list of 子目 says of the part
    scripts: tuple[ConceptId, ...] = ()
    evidence: Evidence | None = None


class Tie(StrEnum):
    """What a record is to an entry of the register."""

    SAME = auto()
    FACE = auto()  # the reverse, a side, the head or the lid alone
    PART = auto()  # one cutting of a text, or one piece of a group
    COPY = auto()  # a recut, a forgery or a freehand copy
    GATHERS = auto()  # a compilation that holds a rubbing of it


@dataclass(frozen=True, slots=True)
class Recognition:
    entry: ConceptId
    tie: Tie
    faces: tuple[ConceptId, ...] = ()
    against: tuple[str, ...] = ()  # the points that keep it in doubt


class WebResourceKind(StrEnum):
    IMAGE = auto()
    IIIF_MANIFEST = auto()
    PAGE = auto()


@dataclass(frozen=True, slots=True)
class WebResource:
    """An address that the record gives. Only an http or https address becomes a link; any other stays text."""

    kind: WebResourceKind
    address: str
    note: str = ""


@dataclass(frozen=True, slots=True)
class BoundingBox:
    """In degrees east and north."""

    west: Decimal
    east: Decimal
    north: Decimal
    south: Decimal
