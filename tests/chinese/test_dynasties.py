import re

import pytest

from tapian.chinese.dynasties import common_dynasty, dynasty_of_title, periods, split_dynasty
from tapian.chinese.vocabulary import scheme
from tapian.model.values import HistoricalDate


@pytest.mark.parametrize(
    ("text", "slugs", "rest"),
    [
        ("清高宗", {"qing"}, "高宗"),
        ("唐代宗", {"tang"}, "代宗"),
        ("唐代", {"tang"}, ""),
        ("后魏释", {"northern-wei"}, "释"),
        ("南朝宋", {"liu-song"}, ""),
        ("後漢", {"eastern-han", "later-han"}, ""),
        ("王羲之", set(), "王羲之"),
    ],
)
def test_a_leading_dynasty_is_split_off(text, slugs, rest):
    found, remainder = split_dynasty(text)
    assert (set(found), remainder) == ({f"dynasty/{slug}" for slug in slugs}, rest)


@pytest.mark.parametrize(
    "title",
    [
        "唐儉碑",
        "周公祠碑",
        "元楨墓誌",
        "金剛經",
        "宋小二造像",
        "明徵君碑",
        "清淨經",
        "秦君墓誌",
        "陳將軍廟碑",
        "魏故某君墓誌",
        "大秦景教宣元至本經幢",
        "大理石觀音像",
        "大理崇聖寺碑",
        "大明陀羅尼幢",
        "高麗寺尚書省牒碑",
        "西夏文經幢",
        "契丹小字墓誌",
        "蒙古文聖旨碑",
        "奈良般若寺笠塔婆",
        "金吾衛將軍李公碑",
        "陳留郡太守王君碑",
        "陳司徒廟碑",
        "秦御史去思碑",
        "宋璟神道碑",
        "漢魏石經殘字",
        "宋故寧州刺史爨使君碑",  # of the Liu Song
        "大晉故隴西李公墓誌",
        "後周華嶽頌",
        "",
    ],
)
def test_a_title_that_may_open_with_a_name_or_a_word_gives_no_dynasty(title):
    assert dynasty_of_title(title, []) is None


@pytest.mark.parametrize(
    ("title", "slug"),
    [
        ("唐故某府君墓誌", "tang"),
        ("大唐三藏聖教序", "tang"),
        ("漢司隸校尉楊孟文頌", "han"),
        ("後魏鄭羲碑", "northern-wei"),
        ("唐開元十年造像", "tang"),
        ("北齐造像记", "northern-qi"),
        ("皇明誥封碑", "ming"),
        ("唐代州都督某公碑", "tang"),
        ("唐宋州刺史某公碑", "tang"),
        ("春秋晚期銅鼎", "late-spring-and-autumn"),
        ("鎌倉時代板碑", "kamakura"),
        ("高昌延昌十年墓磚", "gaochang"),
        ("後周顯德二年經幢", "later-zhou"),
    ],
)
def test_a_conclusive_title_gives_its_dynasty(title, slug):
    assert dynasty_of_title(title, []) == f"dynasty/{slug}"


def test_the_years_of_the_stone_confirm_or_refute_a_title():
    def of(year, **fields):
        return dynasty_of_title("唐多寶塔感應碑", [HistoricalDate("", year, year, **fields)])

    assert [of(752), of(1100), of(752, of_rubbing=True)] == ["dynasty/tang", None, None]


def test_the_common_dynasty_is_the_narrowest_that_holds_all():
    assert common_dynasty(["dynasty/western-han", "dynasty/eastern-han"]) == "dynasty/han"
    assert common_dynasty(["dynasty/tang", "dynasty/song"]) is None


def test_every_line_of_appendix_b_is_a_concept_with_its_years(shared):
    rules = (shared / "standards/cdls-s05-018-rubbing-metadata-rules.txt").read_text(encoding="utf-8")
    appendix = rules[rules.rindex("附录 B") :].replace(" ", "").replace("（南平）", "")
    lines = re.findall(r"^(\w+)（(前?)(\d+)-(前?)(\d+)年?）", appendix, re.MULTILINE)
    by_name = {each.preferred["zh-hans"]: periods()[each.id] for each in scheme("dynasty")}
    # The rules misprint 1127, run 新 past its fall, and give only a part of the other two regimes.
    corrected = {"新": (9, 23), "西夏": (1032, 1227), "南诏": (738, 902), "吐蕃": (618, 842)}
    assert len(lines) > 100
    for name, *years in lines:
        start, end = (1 - int(year) if before else int(year) for before, year in (years[:2], years[2:]))
        assert by_name[name][:2] == corrected.get(name, (start, end)), name
