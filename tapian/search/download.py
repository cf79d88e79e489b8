"""All the results of a query as CSV for a spreadsheet program."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from itertools import islice

from tapian.model.spreadsheet_text import csv_cell
from tapian.release.reading import Release
from tapian.search.engine import Selection, read_hit
from tapian.search.item_sets import ItemSets
from tapian.search.query import Query
from tapian.search.results import Hit

_ROWS_A_CHUNK = 500
_HEADERS = (
    "题名 Title",
    "拼音 Pinyin",
    "金石年代 Date",
    "起始年 Start year",
    "终止年 End year",
    "朝代 Dynasty",
    "责任者 People",
    "书体 Script",
    "材质 Material",
    "类型 Type",
    "地点 Place",
    "收藏单位 Holder",
    "典藏号 Shelfmark",
    "图像 Image",
    "网址 URI",
    "版本 Impression",
    "版刻网址 URI of the inscription",
)


def csv_chunks(release: Release, query: Query) -> Iterator[bytes]:
    """Every page of the results, in the query's order. Each chunk may be asked for by another thread."""
    selection = Selection(release, query)
    numbers = selection.in_order()
    # Without the mark, Excel reads the file in the system's own encoding.
    yield codecs.BOM_UTF8 + _lines([_HEADERS])
    while chunk := list(islice(numbers, _ROWS_A_CHUNK)):
        yield _lines(_row(release, selection.sets, read_hit(release.index, number, [])) for number in chunk)


def _row(release: Release, sets: ItemSets, hit: Hit) -> tuple[str, ...]:
    def labels(facet: str, concepts: Iterable[str]) -> str:
        found = (sets.value(facet, concept.partition("/")[2]) for concept in concepts)
        return "；".join(f"{filed.labels['zh-hans']} {filed.labels['en']}" for filed in found if filed)

    return (
        hit.label,
        hit.pinyin,
        hit.date,
        *("" if year is None else str(year) for year in (hit.start_year, hit.end_year)),
        labels("dynasty", [hit.dynasty]),
        "；".join(hit.people),
        labels("script", hit.scripts),
        labels("material", hit.materials),
        labels("type", hit.types),
        "；".join(hit.places),
        "；".join(hit.holders),
        hit.shelfmark,
        hit.image_uri(release.base_uri),
        release.uri(hit.path),
        hit.impression,
        hit.inscription and release.uri(hit.inscription),
    )


def _lines(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(csv_cell, row) for row in rows)
    return text.getvalue().encode()
