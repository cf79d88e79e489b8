import pytest

from tapian.chinese.citations import parse_citations


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "《金石萃編》2/1；山右 15/1；北圖 40/11～15",
            [("金石萃編", "2", "1"), ("山右", "15", "1"), ("北圖", "40", "11～15")],
        ),
        (
            "碑敘 41；草目 1/18；北圖 1/101；藝目卷一/9 上",
            [("碑敘", "", "41"), ("草目", "1", "18"), ("北圖", "1", "101"), ("藝目", "一", "9 上")],
        ),
        ("著录文献：《金石萃編》卷八", [("金石萃編", "八", "")]),
        ("見《八瓊室金石補正》第3冊，第12-14頁", [("八瓊室金石補正", "3", "12-14")]),
        ("王昶《金石萃編》卷八葉三、《隸釋》卷四", [("金石萃編", "八", "三"), ("隸釋", "四", "")]),
        ("《隸釋》《隸續》", [("隸釋", "", ""), ("隸續", "", "")]),
        ("北圖1/101，草目1/18、20", [("北圖", "1", "101"), ("草目", "1", "18、20")]),
        ("北圖 1/101；2/15", [("北圖", "1", "101"), ("北圖", "2", "15")]),
        ("八瓊室金石補正卷十二", [("八瓊室金石補正", "十二", "")]),
        ("三代吉金文存", [("三代吉金文存", "", "")]),
        ("《漢碑全集》，河南美術出版社，2006", [("漢碑全集", "", "")]),
        ("《漢碑全集》，2006", [("漢碑全集", "", "")]),
        ("", []),
    ],
)
def test_a_citation_gives_work_volume_and_pages(text, expected):
    parsed = parse_citations(text)
    assert [(found.work, found.volume, found.pages) for found in parsed.values] == expected
    assert not parsed.findings


def test_each_citation_keeps_its_own_words():
    assert [found.text for found in parse_citations("《金石萃編》2/1；山右 15/1").values] == [
        "《金石萃編》2/1",
        "山右 15/1",
    ]


@pytest.mark.parametrize("text", ["未見著錄", "無", "《隸釋》、《隸續》均未著錄", "12/3"])
def test_words_that_cite_nothing_are_reported(text):
    parsed = parse_citations(text)
    assert parsed.values == ()
    assert [finding.value for finding in parsed.findings] == [text]
