import subprocess
import sys

import pytest

from tapian import definitions
from tapian.chinese.place_names import known_names, known_place, read_place
from tapian.chinese.places import parse_places, parse_whereabouts
from tapian.model.findings import Parsed
from tapian.model.values import Stay


def chain(place):
    return [*chain(place.parent), place] if place else []


def names(place):
    return ">".join(each.name for each in chain(place))


def only_place(text):
    (place,) = parse_places(text).values
    return place


def outline(stay):
    keeper = stay.keeper and f"{'organization' if stay.keeper.organization else 'person'}:{stay.keeper.name}"
    return " ".join(filter(None, [stay.stay, names(stay.place), keeper, stay.date and str(stay.date.start_year)]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # The examples of the rules
        ("河南孟县出土（清乾隆廿年）", ["unearthed 河南>孟县 1755"]),
        ("江苏省吴县出土。现藏南京博物院", ["unearthed 江苏省>吴县", "kept 江苏>南京 organization:南京博物院"]),
        (
            "原在河南洛阳。曾归端方，现藏北京故宫博物院",
            ["erected 河南>洛阳", "formerly_kept person:端方", "kept 北京 organization:北京故宫博物院"],
        ),
        ("原在陝西褒城褒斜谷", ["erected 陝西>褒城>褒斜谷"]),
        ("1971 年鑿遷移置陝西漢中市博物館", ["kept 陝西>漢中市 organization:漢中市博物館 1971"]),
        ("葬於洛陽北邙山", ["erected 河南>洛陽>北邙山"]),
        ("不詳", []),
        # Dates
        ("清康熙十八年（1679）河北安平出土", ["unearthed 河北>衡水市>安平 1679"]),
        ("1930年，河南洛阳出土", ["unearthed 河南>洛阳 1930"]),
        ("1930年出土於西安", ["unearthed 陕西>西安 1930"]),
        ("出土於1930年", ["unearthed 1930"]),
        ("紹興出土", ["unearthed 浙江>紹興"]),
        ("長安", ["unspecified 陕西>西安市>長安"]),
        ("北宋初立於南京", ["erected 南京 960"]),
        # Keepers
        ("曾归端方、罗振玉", ["formerly_kept person:端方", "formerly_kept person:罗振玉"]),
        ("曾归于右任，现藏于西安碑林", ["formerly_kept person:于右任", "kept 陕西>西安>碑林"]),
        ("洛陽張鈁舊藏", ["formerly_kept person:張鈁"]),
        ("曾歸端方現藏上海博物館", ["formerly_kept person:端方", "kept 上海 organization:上海博物館"]),
        ("現藏中國國家博物館", ["kept organization:中國國家博物館"]),
        ("現藏中山大學", ["kept organization:中山大學"]),
        ("現藏美國波士頓美術館", ["kept 美國 organization:美國波士頓美術館"]),
        ("現藏長安", ["kept 陕西>西安市>長安"]),
        ("後移至開封，今在曲阜孔廟", ["formerly_kept 河南>開封", "kept 山东>济宁市>曲阜>孔廟"]),
        ("移至開封，已佚", ["formerly_kept 河南>開封"]),
        ("現存原處", []),
        ("石藏遼寧省博物館", ["kept 遼寧省 organization:遼寧省博物館"]),
        ("羅振玉藏石", ["formerly_kept person:羅振玉"]),
        ("出土地點：河南洛陽 現藏西安", ["unearthed 河南>洛陽", "kept 陕西>西安"]),
        ("原在北京大學", ["erected 北京>北京大學"]),
        ("1957年秋在河南鞏縣出土", ["unearthed 河南>鞏縣 1957"]),
        ("洛陽出土於1921年", ["unearthed 河南>洛陽 1921"]),
        ("近年西安新出土", ["unearthed 陕西>西安"]),
        ("幢在浙江杭州", ["unspecified 浙江>杭州"]),
        ("1952年捐上海博物館", ["kept 上海 organization:上海博物館 1952"]),
        ("西安碑林藏石", ["kept 陕西>西安>碑林"]),
        ("浙江歸安吳氏", ["formerly_kept person:吳氏"]),
        ("洛陽出土、遼寧省博物館蔵", ["unearthed 河南>洛陽", "kept 遼寧省 organization:遼寧省博物館"]),
        ("唐、現西安市", ["unspecified 陕西>西安市"]),
        ("敦煌莫高窟第285窟", ["unspecified 甘肃>酒泉市>敦煌>莫高窟第285窟"]),
        ("曾歸武進陶湘", ["formerly_kept person:陶湘"]),
        ("孟縣出土今佚", ["unearthed 河南>孟縣"]),
        # Names that hold a cue
        ("西藏", ["unspecified 西藏"]),
        ("歸德府出土", ["unearthed 河南>歸德府"]),
        ("石門", ["unspecified 石門"]),
        # Museums' exports
        ("原碑：中国吉林省集安出土 | Original: Located at Ji'an, China", ["unearthed 吉林省>通化市>集安"]),
        ("From Changnyeong, Gyeongsangnam-do, Korea", ["unspecified Korea>Gyeongsangnam-do>Changnyeong"]),
    ],
)
def test_a_statement_gives_each_stay_with_its_place_keeper_and_date(text, expected):
    parsed = parse_whereabouts(text)
    assert [outline(stay) for stay in parsed.values] == expected
    assert parsed.findings == ()


def test_the_column_gives_the_stay_unless_the_words_do():
    stays = parse_whereabouts("河南洛陽，現藏開封", Stay.UNEARTHED).values
    assert [stay.stay for stay in stays] == [Stay.UNEARTHED, Stay.KEPT]


@pytest.mark.parametrize(
    "remark",
    [
        "具体年份不同资料记载有异",
        "一說陝西西安出土",
        "河南洛陽或偃師出土",
        "由西安移至北京",
        "字跡漫漶",
        "江蘇吳縣潘氏拓本",
        "曾歸吳大澂愙齋",
    ],
)
def test_remarks_and_rival_opinions_are_reported_and_make_no_place(remark):
    parsed = parse_whereabouts(f"河南孟县出土，{remark}", Stay.UNEARTHED)
    assert [names(stay.place) for stay in parsed.values] == ["河南>孟县"]
    assert len(parsed.findings) == 1


@pytest.mark.parametrize(
    ("text", "expected", "province"),
    [
        ("太原[山西省]", "山西>太原", "shanxi"),
        ("陝西漢中", "陝西>漢中", "shaanxi"),
        ("洛陽", "河南>洛陽", "henan"),
        ("西安", "陕西>西安", "shaanxi"),
        ("吉林市", "吉林>吉林市", "jilin"),
        ("北京房山雲居寺", "北京>房山>雲居寺", "beijing"),
        ("河南孟县葛村", "河南>孟县>葛村", "henan"),
        ("南京棲霞山", "江苏>南京>棲霞山", "jiangsu"),
        ("浙江紹興會稽山", "浙江>紹興>會稽山", "zhejiang"),
        ("嘉祥縣紙坊鎮武翟山村", "山东>济宁市>嘉祥縣>紙坊鎮>武翟山村", "shandong"),
        ("[陝西]西安", "陝西>西安", "shaanxi"),
        ("陝西[西安]", "陝西>西安", "shaanxi"),
        ("海南藏族自治州", "青海>海南藏族自治州", "qinghai"),
        ("山西雲岡石窟", "山西>雲岡石窟", "shanxi"),
        ("長安（今陝西西安）", "陝西>西安>長安", "shaanxi"),
        ("China--Shaanxi Sheng--Xi'an", "Shaanxi Sheng>Xi'an", "shaanxi"),
        ("日本奈良県奈良市", "日本>奈良県>奈良市", None),
        # Past, shared or misleading names
        ("唐抚州南城县麻姑山仙坛", "唐抚州>南城县>麻姑山仙坛", None),
        ("山陰縣", "山陰縣", None),
        ("咸寧", "咸寧", None),
        ("朝陽", "朝陽", None),
        ("大同寺", "大同寺", None),
        ("中山王墓", "中山王墓", None),
    ],
)
def test_a_name_is_a_chain_with_a_province_only_where_that_is_sure(text, expected, province):
    place = only_place(text)
    assert names(place) == expected
    assert chain(place)[0].province == (province and f"province/{province}")


@pytest.mark.parametrize(
    ("province", "texts"),
    [
        ("henan", "孟縣 鞏縣石窟寺 陝縣 河南府 彰德府 龍門 龍門石窟 嵩山少林寺 汲縣 直隸長垣 山東范縣"),
        ("shaanxi", "盩厔 郃陽縣 褒城 长安怀德坊慧日寺 昭陵 碑林博物館 西安府 京兆長安 同州 華山廟"),
        ("hebei", "直隸曲陽 元氏 獲鹿縣 南響堂山 河南武安 真定"),
        ("beijing", "河北省昌平縣 直隸房山 順天大興 宛平 京兆房山"),
        ("shandong", "歷城 益都 掖縣 泰山 孔林 濟寧州"),
        ("jiangsu", "江南句容 江南上元 吳縣 焦山 金陵"),
        ("anhui", "江南歙縣 江蘇蕭縣"),
        ("shanghai", "江南松江 江蘇嘉定 江蘇上海"),
        ("liaoning", "奉天錦縣"),
        ("chongqing", "四川涪陵 四川重慶 四川省重慶市大足縣"),
        ("shanxi", "雲岡石窟 絳州 猗氏"),
        ("zhejiang", "錢塘縣 會稽 烏程"),
        (None, "直隸 江南 奉天 碑林 石門 孔廟 龍門寺 泰山廟 長安街 永壽禪寺 華亭 萬年 太平縣 應天府 南山 和平"),
    ],
)
def test_an_older_name_or_a_site_gets_the_province_of_today_unless_it_is_ambiguous(province, texts):
    found = {text: chain(only_place(text))[0].province for text in texts.split()}
    assert found == dict.fromkeys(found, province and f"province/{province}")


def test_a_known_place_is_a_whole_name_that_tells_its_province():
    assert all(map(known_place, ["孟縣", "直隸正定", "洛陽龍門", "山東", "泰山"]))
    assert not any(map(known_place, ["洛陽張氏", "石門", "日本", "張猛龍", ""]))


def test_every_known_name_is_read_with_the_province_that_it_is_listed_with():
    found = {name: chain(read_place(name).place)[0].province for name in known_names()}
    assert {name for name, known in known_names().items() if found[name] != known.province} == set()


def test_a_list_gives_each_place():
    places = parse_places("江陰[江蘇省]，錢塘[浙江省]").values
    assert [(place.name, chain(place)[0].province) for place in places] == [
        ("江陰", "province/jiangsu"),
        ("錢塘", "province/zhejiang"),
    ]


def identity(text):
    return tuple(each.key for each in chain(only_place(text)))


@pytest.mark.parametrize(
    "spellings",
    [
        "陝西 陕西省 中国陕西 Shaanxi",
        "洛陽 洛阳市 河南洛阳 河南省洛陽市 洛陽[河南]",
        "偃師 河南偃師縣 河南省洛阳市偃师区",
        "延邊 吉林省延边朝鲜族自治州",
        "日本 Japan",
        "孟縣 河南孟县 河南省孟縣",
        "房山 北京房山 河北省房山縣 直隸房山",
        "龍門 洛陽龍門 河南洛陽龍門",
    ],
)
def test_every_spelling_of_a_place_has_the_same_keys(spellings):
    assert len({identity(text) for text in spellings.split()}) == 1


@pytest.mark.parametrize(
    "pair", ["山西 陝西", "河南安陽 河南安陽縣", "新疆伊寧市 新疆伊寧縣", "西安碑林 西安市碑林區", "吉林省 吉林市"]
)
def test_namesakes_stay_apart(pair):
    assert len({identity(text) for text in pair.split()}) == 2


def test_two_provinces_run_together_are_not_one_inside_the_other():
    assert parse_places("山西陝西").values == ()


def test_an_unknown_place_is_no_fault():
    assert parse_places("不詳") == parse_whereabouts("出土地不詳") == Parsed()


@pytest.mark.parametrize(
    ("script", "source", "name"),
    [
        ("derive_divisions", "divisions_2023.tsv", "lexicon/divisions.txt"),
        ("derive_former_divisions", "divisions_1981_2024.csv", "lexicon/former-divisions.txt"),
        ("derive_successors", "divisions_1981_2024.csv", "gazetteer/successors.txt"),
    ],
)
def test_the_gazetteer_is_what_its_script_derives(shared, tmp_path, script, source, name):
    table, target = shared / "data/authorities" / source, tmp_path / "derived.txt"
    command = [sys.executable, "-m", f"scripts.{script}", table, target]
    subprocess.run(command, cwd=definitions.BUILT_IN, check=True)
    assert target.read_bytes() == definitions.path(f"vocab/{name}").read_bytes()
