"""Illustrative records for the readers' tests, and short ways to read bytes and look at the result."""

import tempfile
from pathlib import Path

from tapian.model.findings import Severity
from tapian.model.source import Field, MarcRecord
from tapian.readers import read

HEADERS = frozenset(
    """id title date note 題名 题名 額題 额题 典藏號 典藏号 責任者 责任者 金石年代 附註 尺寸 數量 数量 版本 品名
    资源类型 责任者说明 责任者名称 责任方式 年号纪年 公元纪年 馆藏信息 载体形态 书体""".split()  # noqa: SIM905
)


def rubbing(key, title, *more):
    return MarcRecord(
        "00000nam0 2200000   450 ",
        (
            Field("001", data=key),
            Field("100", "  ", (("a", "20240101d0148    em y0chiy50      ea"),)),
            Field("191", "  ", (("a", " ab  a "),)),
            Field("200", "1 ", (("a", title), ("A", "shi men song"), ("b", "拓片"), ("f", "(漢)王升撰"))),
            *more,
            Field("701", " 0", (("a", "王升"), ("4", "撰"))),
        ),
    )


RECORDS = [
    rubbing("T-1", "石門頌", Field("300", "  ", (("a", "許慎功德 <A&B>，價 US$12.50；見 desk@example.org"),))),
    rubbing("T-2", "曹全碑", Field("461", " 0", (("1", "001T-1"), ("1", "2001 "), ("a", "石門頌")))),
    rubbing("T-3", "禮器碑"),
]
GRID = [
    ["典藏號", "題名", "責任者", "責任者", "附註"],
    ["D222", "石門頌", "王升撰", "", '首行"惟"字未損, 末行;\n第二行'],
    ["007", "壽春堂記", "趙子昂書", "黃錫彤重摹", "許功蓋"],  # Big5 hides a backslash in these
    ["1/18", "曹全碑", "", "", ""],
]


def rows_of(grid):
    return [tuple((h, v.strip()) for h, v in zip(grid[0], row, strict=True)) for row in grid[1:]]


def readings(data, *, is_header=HEADERS.__contains__, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "catalogue")
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return list(read(path, is_header=is_header, **options))


def records(found):
    return [reading.record for reading in found if reading.record]


def cells(found):
    return [record.cells for record in records(found)]


def codes(found, at_least=Severity.INFO):
    return [f.problem.code for reading in found for f in reading.findings if f.problem.severity >= at_least]


def values(record, tag, code):
    return [value for field in record.fields if field.tag == tag for name, value in field.subfields if name == code]
