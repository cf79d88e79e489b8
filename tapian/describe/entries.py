"""The common currency of the crosswalks: one value of a source record, addressed to an element."""

from typing import NamedTuple

from tapian import definitions
from tapian.model.elements import Element, Relation, TitleKind, text_elements
from tapian.model.values import Agent, Link, WebResourceKind

IDENTIFIER = "identifier"  # 标识符
REVISED = "revised"
AGENCY = "agency"
AGENT_NAME = "agent_name"  # 责任者名称
DYNASTY = "dynasty"
PRODUCTION_DATE = "production_date"  # 260 $c, which may be the stone's or the rubbing's
IMPRESSION_DATE = "impression_date"  # 传拓时间
STONE_PERIOD = "stone_period"  # a period given as a subject, which fills an empty date
SEALS = "seals"  # 钤印
CARRIER = "carrier"  # 材质, which may be the stone's or the copy's
MEASURE = "measure"  # 高 or 寬, in a column of its own
STONE_SIZE = "stone_size"  # 原石尺寸
SCALE = "scale"
BOUNDING_BOX = "bounding_box"
MAP_CODES = "map_codes"  # read through mapping/map-codes.toml, by the entry's field
LANGUAGE_CODE = "language_code"
CODED = "coded"  # read through the code tables, by the entry's field
PRICE = "price"
PRIVATE_NOTE = "private_note"
UNMAPPED = "unmapped"
IGNORE = "ignore"


@definitions.cached
def known_elements() -> frozenset[str]:
    """All that a crosswalk's rule or a profile may name."""
    return frozenset(
        {*TitleKind, *text_elements(), *Relation, *WebResourceKind}
        | {IDENTIFIER, REVISED, AGENCY, AGENT_NAME, DYNASTY, SEALS, CARRIER, SCALE, BOUNDING_BOX, LANGUAGE_CODE, CODED}
        | {MEASURE, STONE_SIZE}
        | {PRODUCTION_DATE, IMPRESSION_DATE, MAP_CODES, PRICE, PRIVATE_NOTE, UNMAPPED, IGNORE}
    )


# A column that completes another, and the elements that it can complete. Each is named after an attribute of Entry.
COMPANIONS: dict[str, frozenset[str]] = {
    "pinyin": frozenset({*TitleKind, Element.RESPONSIBILITY, AGENT_NAME, Element.KEYWORDS}),
    "stated_year": frozenset({Element.DATE, Element.COVERED_TIME}),
    "agent_note": frozenset({Element.RESPONSIBILITY, AGENT_NAME}),
    "role": frozenset({Element.RESPONSIBILITY, AGENT_NAME}),
    "link_identifier": frozenset({*Relation, Element.SERIES, Element.CONTENTS}),
}


class Entry(NamedTuple):
    element: str
    text: str
    field: str  # `200 $f`, or a column's header
    language: str = ""
    pinyin: str = ""
    romanized: str = ""  # a Latin twin that may or may not be pinyin
    stated_year: str = ""  # 公元纪年
    agent_note: str = ""  # 责任者说明
    role: str = ""  # 责任方式
    link_identifier: str = ""  # 标识
    caption: str = ""  # of a web address
    heading: Agent | None = None  # what a MARC name field knows beside the name
    link: Link | None = None  # a link that MARC states in parts, so that no text needs parsing
    loose: bool = False  # the link's relation gives way to a more exact one to the same target

    def part(self, element: str, text: str) -> "Entry":
        """An entry for a piece of this one's text."""
        return Entry(element, text, self.field)
