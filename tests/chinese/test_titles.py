import random
import re

import pytest

from tapian.chinese.dates import parse_dates
from tapian.chinese.term_lists import term_lists
from tapian.chinese.titles import read_title
from tapian.chinese.titles.nouns import noun_words
from tapian.chinese.vocabulary import concept, lineage, scheme
from tapian.model.claims import TextContext
from tapian.model.elements import Relation
from tapian.model.values import Agent, Contribution, HistoricalDate, Link, Stay, Whereabouts


def claims(title, dated="", **context):
    dates = parse_dates(dated).dates if dated else ()
    return read_title(title, TextContext(title, dates=dates, **{"element": "title", **context}))


def sure(title, kind, **context):
    return [one.value for one in claims(title, **context) if isinstance(one.value, kind) and not one.doubtful]


def slugs(title, name, **context):
    return " ".join(one.partition("/")[2] for one in sure(title, str, **context) if one.startswith(f"{name}/"))


def years(title, **context):
    return [(one.start_year, one.end_year) for one in sure(title, HistoricalDate, **context) if not one.of_rubbing]


@pytest.mark.parametrize(
    ("title", "types", "material"),
    [
        ("曹全碑", "stele", "stone"),
        ("鼓樓鑄鐘碑", "stele", "stone"),
        ("張玄墓誌銘并序", "epitaph", ""),
        ("李璧誌", "epitaph", ""),
        ("王氏磚誌", "epitaph", "brick"),
        ("元顯儁墓誌蓋", "epitaph-lid", ""),
        ("遼道宗哀冊", "epitaph", ""),
        ("某公神道碑", "spirit-road-stele", "stone"),
        ("進士題名碑", "names stele", "stone"),
        ("遊山詩石刻", "poem", "stone"),
        ("武梁祠畫象題字", "pictorial-stone motto", "stone"),
        ("武氏石室畫像左石室第二石", "pictorial-stone", "stone"),
        ("比丘尼法行造定光像記", "image-dedication", ""),
        ("合邑造釋迦像碑", "image-stele", "stone"),
        ("孔子像", "picture", ""),
        ("觀音像記", "image-dedication", ""),
        ("某縣令李君去思頌", "merit-stele", "stone"),
        ("賜張說敕", "edict", ""),
        ("韓敕碑", "stele", "stone"),
        ("漢白玉佛坐像", "religious-image", "marble"),
        ("尊勝陀羅尼經幢", "sutra-pillar", "stone"),
        ("鐵經幢", "sutra-pillar", "iron"),
        ("絳帖", "model-calligraphy", ""),
        ("長樂未央瓦當", "tile-end", "tile"),
        ("車馬畫像塼拓片 軸", "pictorial-brick", "brick"),
        ("海獸葡萄鏡", "mirror", "bronze"),
        ("頌簋蓋", "gui", "bronze"),
        ("陶鼎", "ding", "pottery"),
        ("虢季子白盤", "pan", "bronze"),
        ("提梁壺", "hu", ""),
        ("西周 大克鼎", "ding shang-zhou-bronze", "bronze"),
        ("相模国某寺鐘[銘]拓本", "bell", ""),
        ("武蔵国某寺板碑搨本", "stele", "stone"),
    ],
)
def test_the_last_noun_gives_the_type_and_only_a_material_that_it_implies(title, types, material):
    assert (slugs(title, "artifact-type"), slugs(title, "material")) == (types, material)


@pytest.mark.parametrize(
    "title",
    ["鏡湖記", "鑄鐘記", "藏經記", "釋迦世尊", "五級浮圖", "曹全碑跋", "畫像石圖錄", "王敦", "石門頌", "彌勒像"],
)
def test_a_noun_that_is_not_the_last_or_is_part_of_another_word_gives_no_type(title):
    assert slugs(title, "artifact-type") == ""


@pytest.mark.parametrize(
    ("title", "dynasty"),
    [
        ("唐李靖碑", "tang"),
        ("唐少林寺戒壇銘", "tang"),
        ("陏皇甫誕碑", "sui"),
        ("漢禹庿碑隂", "han"),
        ("宋拓唐九成宮醴泉銘", "tang"),
        ("明 楊溥墓誌", "ming"),
        ("張遷碑（東漢）", "eastern-han"),
        ("商父乙鼎", "shang"),
        ("洛陽出土北魏元楨墓誌", "northern-wei"),
        ("江蘇徐州漢畫像石", "han"),
        ("唐金剛經碑", "tang"),
        *((title, "") for title in ("江蘇徐州漢畫像石題記", "山東臨清磚", "唐兀公碑")),
        *((title, "") for title in ("唐儉碑", "唐寅墓碑", "宋教仁墓碑", "元天穆墓誌", "晉姜鼎", "元興元年弩郭")),
        *((title, "") for title in ("大秦寺碑", "大理石屏", "金剛經碑", "唐山地震碑", "唐詩碑", "宋拓聖教序")),
        ("曹全碑（清）翁方綱跋", ""),
        *((title, "") for title in ("漢高祖廟碑", "晉王羲之十七帖", "某某閣帖（二） 冊 唐歐陽詢書")),
    ],
)
def test_an_opening_is_a_dynasty_only_where_it_dates_the_stone(title, dynasty):
    assert slugs(title, "dynasty") == dynasty


@pytest.mark.parametrize(
    ("title", "span"),
    [
        ("東魏武定二年造像", (544, 544)),
        ("東漢 建初六年 銅尺", (81, 81)),
        ("永和九年磚", (353, 353)),
        ("延徳二年在銘板碑", (1490, 1490)),
        ("建武二年板碑", (1335, 1335)),
        ("張遷碑（中平三年）", (186, 186)),
        ("清咸豐年間某氏墓誌", (1851, 1861)),
        ("1886年界碑", (1886, 1886)),
    ],
)
def test_a_date_in_a_title_dates_the_stone(title, span):
    assert years(title) == [span]


@pytest.mark.parametrize(
    "title",
    [
        "唐開元寺碑",
        "唐永泰公主墓誌",
        "後漢天祿辟邪字",
        "1952年西安出土殘碑",
        "民國二十年拓爨寶子碑",
        "崇禎七年進士題名碑",
        "元康三年鏡",
        "1976年唐山地震紀念碑",
    ],
)
def test_a_namesake_another_event_or_a_repeated_era_gives_no_year(title):
    assert years(title) == []


def test_the_date_cell_chooses_among_eras_of_one_name():
    assert years("元康三年鏡", dated="西晉") == [(293, 293)]


@pytest.mark.parametrize(
    ("title", "makers"),
    [
        ("唐褚遂良書伊闕佛龕碑", [("褚遂良", "calligrapher")]),
        ("元結撰顏真卿書中興頌", [("元結", "author"), ("顏真卿", "calligrapher")]),
        ("唐釋懷惲書某法師碑", [("懷惲", "calligrapher")]),
        ("宋徽宗御書千字文", [("宋徽宗", "calligrapher")]),
        ("歐陽詢化度寺塔銘", [("歐陽詢", "calligrapher")]),
        ("懷仁集王羲之書聖教序", [("王羲之", "calligrapher")]),
        ("何紹基縮臨漢碑", [("何紹基", "calligrapher")]),
        ("褚遂良摹蘭亭序", [("褚遂良", "tracer")]),
        ("黃道周書孝經", [("黃道周", "calligrapher")]),
        ("明吳桂芳題“璇璣臺”石刻", [("吳桂芳", "inscriber")]),
        *(
            (title, [])
            for title in ("張元敬造像記", "藤田和書墓碑", "褚遂良搨蘭亭", "張繼題楓橋詩", "某帖（沈曾植題）")
        ),
        *((title, []) for title in ("劉墉德政碑", "米芾拜石圖", "李邕子李岐墓誌", "殷墟書契", "呂洞賓造像")),
        ("蘭亭序（董其昌跋）", [("董其昌", "colophon-writer")]),
        ("孫秋生等二百人造像記", [("孫秋生", "sponsor")]),
        *((title, []) for title in ("王玉書墓誌", "禮部尚書王公碑", "李文正書院碑", "顏真卿祠堂記", "傳王羲之書心經")),
        *((title, []) for title in ("劉銘傳御製碑", "侯馬盟書", "張家山造像", "為亡父王明造像", "蘇軾赤壁賦")),
    ],
)
def test_makers_are_read_with_their_roles(title, makers):
    assert [(one.agent.name, one.roles[0].removeprefix("role/")) for one in sure(title, Contribution)] == makers


@pytest.mark.parametrize(
    ("title", "script"),
    [("篆書八言聯", "seal"), ("趙孟頫行書頭陀寺碑", "running"), ("某碑（隸書）", "clerical"), ("守正書院碑", "")],
)
def test_a_script_is_read_unless_it_is_part_of_another_word(title, script):
    assert slugs(title, "script") == script


@pytest.mark.parametrize(
    ("title", "names"),
    [
        ("元楨墓誌", "元楨"),
        ("唐左驍衛將軍豆盧承基誌", "豆盧承基"),
        ("唐李勣碑", "李勣"),
        ("唐儉墓誌", "唐儉"),
        ("越州長史李基碑", "李基"),
        ("漢司空宗俱碑", "宗俱"),
        ("嗣曹王李戢墓誌", "李戢"),
        ("司馬昞妻孟敬訓墓誌", "孟敬訓"),
        ("王建及妻李淑合葬墓誌", "王建 李淑"),
        ("顏真卿書郭虛己墓誌", "郭虛己"),
        *((title, "") for title in ("王君墓誌", "太原李氏墓誌", "高建妻王氏墓誌", "李思摩夫人墓誌", "漢郎中趙君之碑")),
        *(
            (title, "")
            for title in ("華山碑", "白石碑", "馬鳴寺碑", "關帝廟碑", "顏真卿碑", "楊大眼造像記", "韓王元嘉碑")
        ),
        *(
            (title, "")
            for title in ("成□墓誌", "王安石墓誌", "唐蓋蕃墓誌", "遼仁懿皇后哀冊", "張文&KR0790;墓誌", "道因法師碑")
        ),
    ],
)
def test_only_a_whole_name_is_commemorated(title, names):
    assert " ".join(one.name for one in sure(title, Agent)) == names


def test_the_date_cell_tells_a_surname_from_a_dynasty():
    assert sure("唐順之墓誌", Agent, dated="明嘉靖三十九年") == [Agent("唐順之")]


@pytest.mark.parametrize(("title", "dated"), [("宋文通墓誌", "遼重熙五年"), ("隋李和墓誌", "唐貞觀五年")])
def test_a_date_of_another_dynasty_leaves_the_start_of_a_name_in_doubt(title, dated):
    assert sure(title, Agent, dated=dated) == []


@pytest.mark.parametrize("title", ["清何紹基篆書題字泰山刻石", "清端方藏漢碑", "清吳大澂題毛公鼎"])
def test_a_later_inscriber_or_owner_gives_no_dynasty_maker_or_script(title):
    assert (slugs(title, "dynasty"), slugs(title, "script"), sure(title, Contribution)) == ("", "", [])


def test_a_stone_known_to_be_a_recut_takes_no_dynasty_or_place_from_its_title():
    assert {one.value for one in claims("秦泰山刻石", is_recut=True) if not one.doubtful} == {
        "artifact-type/stone-carving",
        "material/stone",
    }


def test_a_japanese_province_is_not_its_chinese_namesake():
    assert sure("泉州堺某寺鐘銘", Whereabouts, han_language="ja") == []


def test_a_japanese_catalogue_needs_no_listed_surname():
    assert sure("葛飾北斎之墓拓本", Agent, han_language="ja") == [Agent("葛飾北斎")]
    assert sure("泉岳寺義士之墓拓本", Agent, han_language="ja") == []


@pytest.mark.parametrize(
    ("title", "faces"),
    [
        ("孔宙碑隂", "reverse"),
        ("孔宙碑（碑陽）", "front"),
        ("鄭羲下碑額", "head"),
        ("禮器碑並陰及兩側", "front reverse side"),
        ("元珽墓誌并蓋", "front lid"),
        *((title, "") for title in ("山陰縣學碑", "蓋文達碑", "頌簋（蓋）", "墓誌陽刻殘石")),
    ],
)
def test_faces(title, faces):
    assert slugs(title, "face") == faces


@pytest.mark.parametrize(
    ("title", "name", "stay"),
    [
        ("西漢陝西咸陽出土瓦當", "咸陽", Stay.UNEARTHED),
        ("山東嘉祥漢畫像石", "嘉祥", Stay.UNSPECIFIED),
        ("曲阜孔廟碑", "曲阜", Stay.UNSPECIFIED),
        ("龍門石窟造像記", "龍門石窟", Stay.UNSPECIFIED),
        ("少林寺戒壇銘", "少林寺", Stay.UNSPECIFIED),
        ("天台山國清寺碑", "天台山", Stay.UNSPECIFIED),
        ("睡虎地秦簡", "睡虎地", Stay.UNEARTHED),
        ("下総国某寺鐘銘", "下総国", Stay.UNSPECIFIED),
    ],
)
def test_a_findspot_or_a_site_is_the_place_of_the_stone(title, name, stay):
    assert [(one.place.name, one.stay) for one in sure(title, Whereabouts)] == [(name, stay)]


@pytest.mark.parametrize(
    "title",
    [
        "郃陽令曹全碑",
        "涇州刺史某墓誌",
        "太原王氏墓誌",
        "浙江紹興陳公墓誌",
        "山西會館碑",
        "長安寺碑",
        "泰山聖母廟碑",
        "重刻泰山刻石",
        "泰山行宮碑",
        "寒山寺詩",
        "少林寺某禪師碑",
        "明茂陵題名",
        "上野国多胡碑模刻",
        "傳洛陽出土漢磚",
    ],
)
def test_a_post_a_home_or_a_namesake_is_no_place(title):
    assert sure(title, Whereabouts) == []


@pytest.mark.parametrize(
    ("title", "carving"),
    [
        ("重刻夏承碑", "recut"),
        ("常醜奴墓誌（翻刻本）", "recut"),
        ("朱博殘碑（偽刻）", "forged"),
        ("董美人墓誌原石拓本", "original"),
        *((title, "") for title in ("重修文廟碑", "某碑（疑偽）", "某碑（非翻刻）", "偽齊禹跡圖", "重刻華嚴經記")),
    ],
)
def test_recuts_and_forgeries(title, carving):
    assert slugs(title, "carving") == carving


@pytest.mark.parametrize("title", ["漢夏承碑摹刻", "漢夏承碑翻刻", "漢夏承碑重刻本", "漢夏承碑（翻刻本）"])
def test_the_dynasty_before_a_short_name_is_the_originals_and_does_not_date_the_recut(title):
    assert (slugs(title, "carving"), years(title), slugs(title, "dynasty")) == ("recut", [], "")


def test_a_person_may_stand_between_a_date_and_the_recut():
    assert years("明嘉靖二十四年唐曜重刻夏承碑") == [(1545, 1545)]


@pytest.mark.parametrize("title", ["宋重刻秦嶧山碑", "秦始皇嶧山碑（宋重刻）"])
def test_a_recut_takes_the_date_of_its_cutting_and_never_that_of_its_original(title):
    (date,) = sure(title, HistoricalDate)
    assert (date.start_year, date.basis, slugs(title, "dynasty")) == (960, "date-basis/recut", "")


@pytest.mark.parametrize("title", ["明拓曹全碑", "曹全碑明拓本", "曹全碑（明拓）", "明搨　曹全碑"])
def test_the_date_of_a_rubbing_is_never_the_stones(title):
    assert [(one.start_year, one.of_rubbing) for one in sure(title, HistoricalDate)] == [(1368, True)]
    assert slugs(title, "dynasty") == ""


@pytest.mark.parametrize("title", ["影印宋拓聖教序", "王守明拓本", "貞觀二年拓片", "唐拓跋寂墓誌"])
def test_a_facsimile_or_a_name_gives_no_date_of_a_rubbing(title):
    assert sure(title, HistoricalDate) == []


@pytest.mark.parametrize(
    ("title", "links"),
    [
        ("三希堂法帖（二） 冊 宋米芾行書詩", [("三希堂法帖", "二")]),
        ("停雲館帖 八[A0061-08]", [("停雲館帖", "八")]),
        ("淳化閣帖卷三", [("淳化閣帖", "卷三")]),
        ("雲峰山刻石(五)–山門題字", [("雲峰山刻石", "五")]),
        ("李靖碑（二）", [("李靖碑", "二")]),
        *((title, []) for title in ("淳化閣帖十卷", "造像記（二）", "十七帖 王羲之書", "曹全碑 軸 碑陰")),
    ],
)
def test_a_whole_that_is_named_apart_is_linked(title, links):
    found = sure(title, Link)
    assert [(one.title, one.volume) for one in found] == links
    assert all(one.relation is Relation.PART_OF for one in found)


def test_a_stele_copied_in_a_compilation_is_a_model():
    assert slugs("停雲館帖（一） 冊 晉王羲之曹娥碑", "artifact-type") == "model-calligraphy"


def test_a_subtitle_only_adds_to_the_title():
    assert [one.value for one in claims("並陰", element="subtitle")] == ["face/front", "face/reverse"]
    assert claims("唐人書風之鏡", element="subtitle") == []


def test_every_noun_names_concepts_that_exist():
    words = noun_words()
    for kind in words.kinds.values():
        assert all(concept(one) for one in (*kind.types, *filter(None, [kind.material])))
    assert all(concept(f"material/{slug}") for slug in (*words.materials.values(), *words.stones.values()) if slug)


def test_a_temple_bell_is_no_ancient_ritual_bronze_and_a_sutra_pillar_need_not_be_buddhist():
    assert "artifact-type/ceremonial-object" not in lineage(scheme("artifact-type").find("梵鐘").id)
    assert "artifact-type/buddhist-scripture" not in lineage("artifact-type/sutra-pillar")
    assert scheme("artifact-type").find("碑帖") is scheme("material").find("琉璃") is None


def test_any_text_is_read_and_every_claim_quotes_it():
    listed = [word for text in term_lists("titles").values() for word in text.split()]
    names = re.split(",", "唐,宋,元,北魏,貞觀,二年,王,李邕,張遷,洛陽,山東,武藏國,碑,墓誌,陰,蓋,（三）,&KR0001;,甲,12")
    pools = [listed, sorted(noun_words().kinds), names, names, list(" ()（）[]《》“”/–·?\0\n𠀀a")]
    chance = random.Random(14)
    for _ in range(4000):
        title = "".join(chance.choice(chance.choice(pools)) for _ in range(chance.randrange(8)))
        for claim in claims(title, element=chance.choice(["title", "title", "subtitle"])):
            assert claim.words, title
            assert claim.words in title
