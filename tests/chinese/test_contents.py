import pytest

from tapian.chinese.contents import parse_contents
from tapian.model.elements import Relation

JIN = "（晉）王羲之書 東晉（317-420）"
RULES_EXAMPLE = [
    "1) 卷 1/1 薦季直表（三國魏）鍾繇書 三國魏（220-265）行書 陸行直、吳寬、弘曆跋",
    f"2) 卷 1/2 快雪帖{JIN}草書 趙孟頫、劉承禧、王穉登、汪道會、文震亨、吳廷、弘曆跋",
    f"3) 卷 1/3 千字文{JIN}行書 弘曆跋",
    f"4) 卷 1/4 行穰帖{JIN}草書 董其昌釋文並跋、弘曆跋",
    f"5) 卷 1/5 彼土帖{JIN}草書 鄭柏、弘曆跋",
    f"6) 卷 1/6 瞻近、龍保二帖{JIN}草書 弘曆、歐陽玄、孫賁、董其昌跋",
    f"7) 卷 2/1 袁生帖{JIN}草書 文徵明、弘曆跋",
    f"8) 卷 2/2 秋月帖{JIN}草書 ……",
]


@pytest.mark.parametrize("separator", ["\n", "\r\n", "；", " "])
def test_the_rules_list_gives_each_part_in_order(separator):
    parsed = parse_contents(separator.join(RULES_EXAMPLE))
    assert not parsed.findings
    assert [part.text for part in parsed.values] == RULES_EXAMPLE
    assert [
        (
            part.position,
            part.volume,
            part.title,
            part.date.start_year,
            part.date.end_year,
            *part.scripts,
            " ".join(found.agent.name for found in part.contributions),
        )
        for part in parsed.values
    ] == [
        (1, "1", "薦季直表", 220, 265, "script/running", "鍾繇 陸行直 吳寬 弘曆"),
        (2, "1", "快雪帖", 317, 420, "script/cursive", "王羲之 趙孟頫 劉承禧 王穉登 汪道會 文震亨 吳廷 弘曆"),
        (3, "1", "千字文", 317, 420, "script/running", "王羲之 弘曆"),
        (4, "1", "行穰帖", 317, 420, "script/cursive", "王羲之 董其昌 弘曆"),
        (5, "1", "彼土帖", 317, 420, "script/cursive", "王羲之 鄭柏 弘曆"),
        (6, "1", "瞻近、龍保二帖", 317, 420, "script/cursive", "王羲之 弘曆 歐陽玄 孫賁 董其昌"),
        (7, "2", "袁生帖", 317, 420, "script/cursive", "王羲之 文徵明 弘曆"),
        (8, "2", "秋月帖", 317, 420, "script/cursive", "王羲之"),
    ]


def test_a_parts_calligrapher_is_told_from_those_who_wrote_after_him():
    (part,) = parse_contents(RULES_EXAMPLE[3]).values
    assert part.relation is Relation.HAS_PART
    assert [(found.agent.dynasty, found.roles) for found in part.contributions] == [
        ("dynasty/jin", ("role/calligrapher",)),
        (None, ("role/transcriber", "role/colophon-writer")),
        (None, ("role/colophon-writer",)),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "快雪帖；中秋帖",
        "子目：快雪帖、中秋帖。",
        "《快雪帖》《中秋帖》",
        "1.快雪帖 2.中秋帖",
        "一、快雪帖\n二、中秋帖",
        "(1)快雪帖，(2)中秋帖",
        "①快雪帖②中秋帖",
        "快雪帖 / 王羲之書. -- 中秋帖 / 王獻之書",
        "快雪帖（王羲之書）；中秋帖（王獻之書）",
        "快雪帖（晉）王羲之書；（清）弘曆跋；中秋帖",
    ],
)
def test_a_list_is_read_however_it_is_punctuated(text):
    assert [part.title for part in parse_contents(text).values] == ["快雪帖", "中秋帖"]


def test_a_volume_holds_until_the_next_is_named():
    parts = parse_contents("卷一：快雪帖、中秋帖；伯遠帖\n卷二\n袁生帖").values
    assert [part.volume for part in parts] == ["一", "一", "一", "二"]


def test_a_shelfmark_may_lead_an_entry():
    (part,) = parse_contents("D305：1 始平公造像").values
    assert (part.identifier, part.title) == ("D305：1", "始平公造像")


@pytest.mark.parametrize("title", ["十七帖", "經幢（房山）", "二謝帖", "與王獻之書"])
def test_numerals_brackets_and_role_words_of_a_title_stay_in_it(title):
    assert [part.title for part in parse_contents(f"快雪帖；{title}").values] == ["快雪帖", title]


@pytest.mark.parametrize(
    "text",
    [
        "（一）張遷碑（二）曹全碑",
        "1、張遷碑2、曹全碑",
        "一、張遷碑 二、曹全碑",
        "1.張遷碑（東漢中平三年） 2.曹全碑（東漢中平二年）",
        "卷上 張遷碑 卷下 曹全碑",
        "張遷碑 曹全碑",
    ],
)
def test_a_list_on_one_line_is_not_cut_short(text):
    assert [part.title for part in parse_contents(text).values] == ["張遷碑", "曹全碑"]


@pytest.mark.parametrize(
    ("entry", "title", "writers"),
    [
        ("宋米芾蜀素帖", "蜀素帖", ["米芾"]),
        ("晉王廙祥除帖", "祥除帖", ["王廙"]),
        ("唐太宗江叔帖", "江叔帖", ["唐太宗"]),
        *[(entry, entry, []) for entry in ("唐李靖碑", "唐杜甫秋興詩", "趙孟頫臨蘭亭序", "清安素軒法帖")],
    ],
)
def test_the_writer_before_a_title_is_told_from_its_subject_and_its_poet(entry, title, writers):
    (part,) = parse_contents(entry).values
    assert (part.title, [share.agent.name for share in part.contributions]) == (title, writers)
