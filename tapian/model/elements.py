"""The elements and qualifiers of the rubbing metadata rules (CDLS-S05-018), by the names that crosswalks use."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Literal

from tapian import definitions
from tapian.checking import checked
from tapian.errors import TapianError
from tapian.model.namespaces import expand

_SEARCH_PARAMETERS = {"q", "from", "to", "sort", "page", "size", "format", "lang"}


class About(StrEnum):
    """What a value is said of. A colophon or a publication is all three at once."""

    COPY = auto()
    INSCRIPTION = auto()
    ARTIFACT = auto()


class TitleKind(StrEnum):
    """题名 and its qualifiers."""

    TITLE = auto()  # 正题名
    SUBTITLE = auto()  # 说明题名文字
    OPENING_TITLE = auto()  # 首题
    HEAD_TITLE = auto()  # 额题
    REVERSE_OPENING_TITLE = auto()  # 阴首题
    REVERSE_HEAD_TITLE = auto()  # 阴额题
    LID_TITLE = auto()  # 盖题
    MIDDLE_TITLE = auto()  # 中题
    CLOSING_TITLE = auto()  # 尾题
    ALTERNATIVE_TITLE = auto()  # 别名
    OTHER_TITLE = auto()  # 其他题名
    UNIFORM_TITLE = auto()  # 统一题名
    PARALLEL_TITLE = auto()  # 并列正题名
    COVER_TITLE = auto()  # 封面题名, 签题
    JOINT_TITLE = auto()  # one of the works that a joint title (合订题名) names


class Element(StrEnum):
    """The elements that the code names. mapping/elements/ defines these and the rest."""

    RESPONSIBILITY = auto()
    COMMEMORATED = auto()
    SURVIVAL = auto()
    DATE = auto()
    LOCATION = auto()
    ERECTED_AT = auto()
    UNEARTHED_AT = auto()
    KEPT_AT = auto()
    RESOURCE_TYPE = auto()
    EDITION = auto()
    CARVING = auto()
    CARVING_NOTE = auto()
    IMPRESSION = auto()
    IMPRESSION_NOTE = auto()
    FACSIMILE_EDITION = auto()
    FACSIMILE_NOTE = auto()
    MATERIAL = auto()
    ARTIFACT_TYPE = auto()
    LANGUAGE = auto()
    CALLIGRAPHY = auto()
    SCRIPT = auto()
    WRITING_FEATURE = auto()
    LAYOUT = auto()
    CHARACTER_COUNT = auto()
    PHYSICAL_DESCRIPTION = auto()
    FORM = auto()
    MOUNTING = auto()
    EXTENT = auto()
    SIZE = auto()
    ACCOMPANYING_MATERIAL = auto()
    PROVENANCE = auto()
    ACQUISITION = auto()
    COLLECTORS = auto()
    NOTE = auto()
    ARTIFACT_NOTE = auto()
    RUBBING_NOTE = auto()
    SERIES = auto()
    CONTENTS = auto()
    SUMMARY = auto()
    TRANSCRIPTION = auto()
    CITATIONS = auto()
    KEYWORDS = auto()
    COVERAGE = auto()
    COVERED_PLACE = auto()
    COVERED_TIME = auto()
    RELATED_RESOURCE = auto()
    HOLDER = auto()
    SHELFMARK = auto()

    ACCESSION_NUMBER = auto()
    OTHER_IDENTIFIER = auto()
    IMPRINT = auto()
    CARTOGRAPHIC_DATA = auto()
    CREDIT = auto()


class Relation(StrEnum):
    """相关资源 and its qualifiers, as seen from the record that states the link."""

    CARVED_WITH = auto()  # 合刻
    APPENDED_TO = auto()  # 附刻
    HAS_APPENDIX = auto()
    RUBBED_WITH = auto()  # 合拓
    MOUNTED_WITH = auto()  # 合裱
    BOUND_WITH = auto()  # 合订
    PART_OF = auto()  # 丛编
    HAS_PART = auto()  # 子目
    RECUT_FROM = auto()  # 翻刻底本
    RECUT_AS = auto()
    FACSIMILE_OF = auto()  # 影印底本
    HAS_FACSIMILE = auto()
    RELATED_RUBBING = auto()  # 相关拓片
    RELATED_DOCUMENT = auto()  # 相关文献


@dataclass(frozen=True)
class ConceptElement:
    about: About
    term: str


@dataclass(frozen=True)
class TextElement(ConceptElement):
    """The files in mapping/elements/ explain these fields, and those of a facet."""

    scheme: str = ""
    joined_by: str = ""
    is_code: bool = False
    may_hold_price: bool = False  # has no effect, since every text is searched; a site's files may still set it
    is_prose: bool = False


@dataclass(frozen=True)
class Facet:
    terms: tuple[str, ...]
    kind: Literal["", "agent", "place"] = ""
    is_large: bool = False


@dataclass(frozen=True)
class _Tables:
    texts: dict[str, TextElement] = field(default_factory=dict)
    concepts: dict[str, ConceptElement] = field(default_factory=dict)
    facets: dict[str, Facet] = field(default_factory=dict)


@definitions.cached
def _tables() -> _Tables:
    found = _Tables()
    for file in sorted(definitions.files("mapping/elements/*.toml"), key=definitions.is_local):
        more = checked(_Tables, definitions.read_toml(file), f"{file}: ")
        found = _Tables(found.texts | more.texts, found.concepts | more.concepts, found.facets | more.facets)
        if taken := _SEARCH_PARAMETERS & more.facets.keys():
            raise TapianError(
                "{file}: a facet cannot be called {taken}, which /search uses for something else",
                file=file,
                taken=min(taken),
            )
    for name, element in found.texts.items():
        expand(element.term)
        if element.scheme and (
            element.scheme not in found.concepts or not definitions.files(f"vocab/{element.scheme}.ttl")
        ):
            raise TapianError(
                "mapping/elements: {name} needs vocab/{scheme}.ttl, and {scheme} under [concepts]",
                name=name,
                scheme=element.scheme,
            )
    return found


def text_elements() -> dict[str, TextElement]:
    return _tables().texts


def concept_elements() -> dict[str, ConceptElement]:
    """By the name of their scheme."""
    return _tables().concepts


def facets() -> dict[str, Facet]:
    return _tables().facets
