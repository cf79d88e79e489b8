import csv

import pytest

from tapian.describe import describe, is_header
from tapian.model.description import Kind
from tapian.readers import read
from tests.describe.records import codes, values


def described(path):
    return [describe(reading.record) for reading in read(path, is_header=is_header) if reading.record]


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("openilas-gbk.iso", "妙管理的5个小建议"),
        ("openilas-utf8-with-gbk-lengths.iso", "妙管理的5个小建议"),
        ("restored-nlc-yearbook-gbk.iso", "中国房地产统计年鉴 1999"),
        ("dp2-worksheet.txt", "杜诗详注"),
        ("nlc-aleph-opac.txt", "小王子"),
        ("pasted-table.txt", "上帝的指纹（上）：获得真实预言的途径：在远古找到未来"),
        ("tcmarc.txt", "评说 鼓励 鞭策"),
        ("zju-aleph-oai_marc.xml", "真实世界的Python仪器监控"),
    ],
)
def test_real_cnmarc_gives_its_chinese_title(shared, name, title):
    assert [book.title for book in described(shared / "data/marc/cnmarc" / name)] == [title]


def test_real_books_are_all_publications_with_titles(shared):
    books = [book for file in (shared / "data/marc").glob("*/*") for book in described(file)]
    assert len(books) > 500
    assert {book.kind for book in books} == {Kind.PUBLICATION}
    assert all(book.title and "unreadable-value" not in codes(book) for book in books)


def test_marc8_and_utf8_give_the_same_description(shared):
    (marc8,), (utf8,) = (described(shared / f"data/marc/marc21/cjk-{name}.mrc") for name in ("marc8", "utf8"))
    assert marc8 == utf8
    assert (utf8.title, values(utf8, "contributions.agent.name")) == ("车票去哪儿了", ["刘旭恭"])


@pytest.mark.parametrize(("name", "count"), [("shanghai", 45), ("taipei", 64), ("jinshilu", 1390), ("colbase", 947)])
@pytest.mark.slow
def test_a_real_catalogue_needs_no_profile_and_loses_no_cell(shared, name, count):
    file = shared / f"data/catalogues/{name}.csv"
    rubbings = described(file)
    assert [rubbing.kind for rubbing in rubbings if rubbing.title] == [Kind.RUBBING] * count
    with file.open(encoding="utf-8-sig", newline="") as lines:
        for cells, rubbing in zip(list(csv.reader(lines))[1:], rubbings, strict=True):
            kept = [rubbing.identifier, *values(rubbing, "titles.text"), *values(rubbing, "web_resources.address")]
            words = "".join("".join(kept + [text for texts in rubbing.texts.values() for text in texts]).split())
            assert [part for cell in cells for part in cell.replace("；", " ").split() if part not in words] == []
            assert rubbing.private == []
