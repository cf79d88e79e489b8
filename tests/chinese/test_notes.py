import random

import pytest

from tapian.chinese.notes import is_summary, read_note
from tapian.chinese.notes.words import table, words
from tapian.chinese.term_lists import labels
from tapian.chinese.vocabulary import scheme
from tapian.model.claims import TextContext
from tapian.model.values import Agent, Contribution, HistoricalDate, Loss, Whereabouts, Writing


def slug(concept):
    return concept.partition("/")[2]


def brief(value):
    match value:
        case HistoricalDate():
            years = "-".join(dict.fromkeys(map(str, (value.start_year, value.end_year))))
            return f"{slug(value.basis or '/date')} {years}"
        case Contribution():
            return f"{value.agent.name if value.agent else 'unnamed'} {'+'.join(map(slug, value.roles))}"
        case Writing():
            counts = (value.lines, value.characters_per_line, value.characters)
            return " ".join(map(str, filter(None, (value.part, *map(slug, value.scripts), *counts))))
        case Whereabouts():
            year = f" {value.date.start_year}" if value.date else ""
            return f"{value.stay} {(value.keeper or value.place).name}{year}"
        case Agent():
            return f"for {value.name}"
        case Loss():
            return f"lost {value.date.start_year}" if value.date else "lost"
    return slug(value)


def read(text, element="note", *, doubtful=False, **context):
    claims = read_note(text, TextContext(element=element, **context))
    assert all(claim.words and claim.words in text for claim in claims)
    return {brief(claim.value) for claim in claims if claim.doubtful == doubtful}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("隸書，18行，行40字", {"clerical 18 40"}),
        ("志正书，24行，行25字。盖篆书，3行，行3字", {"志 regular 24 25", "盖 seal 3 3"}),
        ("行書，額篆書，28行，行60字", {"running", "額 seal", "28 60"}),
        ("蓋題“大唐故張君墓誌銘”，篆書，3行，行3字", {"蓋 seal 3 3"}),
        ("首題“某君墓誌銘並序”，正書，20行", {"regular 20"}),
        ("碑文以楷書寫成", {"regular"}),
        ("1930年河南洛陽出土，現藏開封博物館", {"unearthed 洛陽 1930", "kept 開封博物館"}),
        ("1973年，山東臨沂出土", {"unearthed 臨沂 1973"}),
        ("河南洛陽農民耕地時出土", {"unearthed 洛陽"}),
        ("在山東長清縣界靈巖寺", {"unspecified 靈巖寺"}),
        ("出土於太和縣界首鎮", {"unearthed 界首鎮"}),
        ("李邕撰無年月", {"李邕 author"}),
        ("以上三碑皆開元中立", {"erected 713-741"}),
        ("當塗出土", {"unearthed 當塗"}),
        ("清乾隆五十一年黃易發現於山東嘉祥", {"unearthed 嘉祥 1786"}),
        ("石舊在山東濟寧，後歸端方，今不知所在", {"erected 濟寧", "formerly_kept 端方", "lost", "stone"}),
        ("1950年移入上海博物館，現藏南京博物院", {"formerly_kept 上海博物館 1950", "kept 南京博物院"}),
        ("寺已毀，碑今在南京博物院", {"kept 南京博物院"}),
        ("孟津出土今佚", {"unearthed 孟津", "lost"}),
        ("原石毀於明嘉靖三十四年地震", {"lost 1555"}),
        ("唐開元二十四年（736）九月十八日刻", {"carved 736"}),
        ("此碑立於東漢永興元年", {"erected 153"}),
        ("清乾隆十二年摹勒上石", {"carved 1747"}),
        ("唐貞觀六年歐陽詢書", {"written 632", "歐陽詢 calligrapher"}),
        ("唐貞觀六年立於陝西麟遊", {"erected 632", "erected 麟遊"}),
        ("建寧四年", {"date 171"}),
        ("碑文由魏徵撰寫，歐陽詢書丹", {"魏徵 author", "歐陽詢 calligrapher"}),
        ("書者為顏真卿", {"顏真卿 calligrapher"}),
        ("李邕撰並行書碑在長沙", {"李邕 author+calligrapher", "running", "unspecified 長沙"}),
        ("八分書無姓名", {"unnamed calligrapher", "clerical"}),
        ("北宋拓本，“某”字未損", {"rubbed 960-1127"}),
        ("清同治十年未斷拓本", {"rubbed 1871"}),
        ("清道光間陳介祺拓", {"rubbed 1821-1850", "陳介祺 rubbing-maker"}),
        ("據明拓本影印", {"rubbed 1368-1644", "reproduction"}),
        ("烏金拓，經折裝", {"black-gold", "accordion"}),
        ("此本為陸和九舊藏", {"陸和九 collector"}),
        ("舊傳宋拓，實為明拓", {"rubbed 1368-1644"}),
        ("此係翻刻", {"recut"}),
        ("清同治十年重刻", {"recut", "recut 1871"}),
        ("北宋淳化四年鄭文寶據徐鉉摹本重刻", {"recut", "recut 993"}),
        ("明翻宋拓本", {"recut", "recut 1368-1644"}),
        ("乃近人偽造無疑", {"forged"}),
        ("（贗品）", {"forged"}),
        ("此石有翻刻，此為原刻", {"original"}),
        ("青石質，圓首，高200厘米", {"stone"}),
        ("摩崖", {"cliff"}),
        ("刻於《某寺碑》之陰", {"reverse"}),
        ("僅拓碑陽", {"front"}),
        ("墓主元楨", {"for 元楨"}),
    ],
)
def test_a_clause_about_this_stone_or_this_copy_is_read(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *("有翻刻本", "世多翻刻", "洛陽多有翻刻", "曾經重刻", "翻刻本有數種", "與翻刻本不同", "碑額為後人重刻"),
        *("另有重刻，明嘉靖二十四年刻，石在河北永年", "非偽刻", "此碑不是偽刻", "偽刻甚多", "前人以為偽刻"),
        *("書法近歐陽詢", "花邊刻", "唐人書", "王昶編", "為謝伯生造", "跋行書", "後有翁方綱跋，行書"),
        *("碑陰刻題名，隸書", "碑陰有宋人題名，正書，熙寧三年刻", "寺在長安城南，唐貞觀五年建", "清康熙十年重修"),
        *("《金石錄》云：唐貞觀五年立，歐陽詢書", "碑文有“大唐貞觀五年立”字樣", "唐貞觀六年，太宗避暑九成宮"),
        *(
            "長安刻",
            "晉書載記",
            "元八年立",
            "卒於洛陽",
            "河南洛陽",
            "出自太原王氏",
            "在洛陽任職",
            "非洛陽出土",
            "現藏縣博物館",
        ),
        *("其妻墓誌，1930年洛陽出土", "故宮藏有宋拓本", "較宋拓本少十字", "此本晚於明拓", "額為清拓", "碑陰失拓"),
        *("碑額已佚", "碑已斷，下半已佚", "原石未佚", "墓主為曹操之子", "墓主李氏", ""),
    ],
)
def test_a_clause_about_something_else_or_one_that_denies_claims_nothing(text):
    assert read_note(text, TextContext(element="note")) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("或疑偽刻", {"forged"}),
        ("羅振玉謂，偽刻", {"forged"}),
        ("後世翻刻", {"recut"}),
        ("宋元祐三年摹刻", {"recut", "recut 1088"}),
        ("舊題歐陽詢書", {"歐陽詢 calligrapher"}),
        ("歐陽詢書，誤", {"歐陽詢 calligrapher"}),
        ("洛陽出土，一說偃師出土", {"unearthed 洛陽", "unearthed 偃師"}),
        ("唐貞觀五年(?)刻", {"carved 631"}),
        ("清光緒十四年", {"date 1888"}),
        ("端方舊藏", {"formerly_kept 端方"}),
        ("1957年入藏上海博物館", {"kept 上海博物館 1957"}),
        ("見《校碑隨筆》，方若撰", {"方若 author"}),
        ("有蓋，已佚", {"lost"}),
        ("原石久佚，清代復得殘石", {"lost"}),
        ("宋拓本，“某”字未損；明拓本，“某”字已損", {"rubbed 960-1279", "rubbed 1368-1644"}),
    ],
)
def test_what_is_hedged_or_unclear_waits_for_a_curator(text, expected):
    assert (read(text), read(text, doubtful=True)) == (set(), expected)


def test_a_hedge_covers_only_its_own_clause():
    assert read("傳洛陽出土，現藏開封博物館") == {"kept 開封博物館"}


def test_the_keeper_of_a_rubbing_is_not_the_keeper_of_the_stone():
    assert read("宋拓本，現藏故宮博物院") == {"rubbed 960-1279"}


def test_the_kind_of_note_says_whose_collector_is_named():
    assert read("端方舊藏", "artifact_note") == {"formerly_kept 端方"}
    assert read("端方舊藏", "rubbing_note") == {"端方 collector"}


def test_a_recut_takes_neither_the_date_nor_the_place_nor_the_loss_of_its_original():
    text = "原碑東漢建寧三年立，在河北永年，已毀。此為重刻本，現藏南京博物院。"
    assert read(text) == {"recut", "kept 南京博物院"}


def test_the_record_may_show_that_the_lost_original_is_another_stone():
    recut = HistoricalDate("993", 993, 993, basis="date-basis/recut")
    assert read("原石久佚") == read("原石久佚，世多翻刻") == {"lost"}
    assert read("原石久佚", dates=(recut,)) == read("原石久佚", title="重刻嶧山碑") == set()


def test_a_summary_gives_the_death_and_burial_but_not_the_home_or_the_wife():
    text = "誌主張通，字伯達，河南洛陽人。開元九年三月卒於長安私第，次年十月葬。夫人李氏，天寶元年卒。"
    assert read(text, "summary", title="張君墓誌") == {"for 張通", "died 721", "buried 722"}


def test_a_summary_stays_with_a_temple_until_it_names_the_stone_again():
    text = "白馬寺位於河南洛陽。東漢永平十一年立。此碑元至順四年立。"
    assert read(text, "summary") == {"erected 1333"}


def test_a_summary_is_trusted_less_than_a_note():
    text = "字畫剝蝕已甚而神采猶存。明嘉靖二十四年重刻。"
    assert read(text, "artifact_note") == {"recut", "recut 1545"}
    assert read(text, "summary") == set()


def test_the_date_that_the_stone_is_filed_under_is_offered_first():
    claims = read_note("唐貞觀五年撰，貞觀七年立", TextContext(element="note"))
    assert [claim.value.start_year for claim in claims] == [633, 631]


def test_japanese_prose_gives_the_keeper_of_the_stone():
    text = "唐の名碑の拓本です。碑石は南京博物院に現存します。"
    assert read(text, "summary") == {"kept 南京博物院"}
    assert read("宋の重刻です。原石は南京博物院に現存します。", "summary") == {"recut", "recut 960-1279"}


def test_a_summary_is_told_from_an_inscription_by_its_opening():
    assert is_summary("该碑记修桥始末")
    assert not is_summary("君諱全，字景完")


def test_the_word_lists_name_concepts_that_exist():
    assert words("types") <= labels("artifact-type").keys()
    for name, tables in (("date-basis", ("stone_verbs", "common_verbs", "life_verbs")), ("material", ("materials",))):
        assert {f"{name}/{slug}" for slug in table(*tables).values()} <= scheme(name).concepts.keys()


def test_no_text_makes_the_reader_raise_and_every_claim_quotes_its_note():
    pieces = [
        *"，，。；、：（）()[]“”《》? .\n□の",
        *("此碑", "原石", "此本", "石", "傳", "一說", "誤", "為", "於", "在", "據", "唐", "貞觀五年", "同年", "1952年"),
        *("立", "刻", "卒", "葬", "書", "撰", "所書", "重刻", "偽", "已佚", "出土", "現藏", "洛陽", "博物館", "歐陽詢"),
        *("隸書", "額", "碑陰", "20行", "行5字", "拓本", "影印", "誌主", "墓誌", "未", "質", "原石は", "に現存"),
    ]
    chance = random.Random(14)
    for _ in range(4000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 9)))
        context = TextContext("張君墓誌", element=chance.choice(["note", "summary", "rubbing_note", "artifact_note"]))
        assert all(claim.words and claim.words in text for claim in read_note(text, context)), text
