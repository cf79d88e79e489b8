import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.pinyin import AWKWARD_PIECES, catalogued_cases, hard_cases
from tapian import definitions
from tapian.chinese.folding import lexicon_lines
from tapian.chinese.pinyin import normalize_pinyin, pinyin, pinyin_key, syllables
from tapian.errors import TapianError

HAN = st.text(st.characters(min_codepoint=0x4E00, max_codepoint=0x9FA5), min_size=1)
AWKWARD = st.lists(st.sampled_from([*AWKWARD_PIECES, *"々□^$ の傳單于ǚ'3;]\ufe00"]) | st.characters()).map("".join)


def site_with(tmp_path, text):
    file = tmp_path / "vocab/lexicon/readings_local.txt"
    file.parent.mkdir(parents=True)
    file.write_text(text, encoding="utf-8")
    return definitions.using(definitions.overlay_in(tmp_path))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("道光十六年進士題名碑", "dao guang shi liu nian jin shi ti ming bei"),
        ("《呂望表》（並陰）", "lv wang biao bing yin"),
        ("永仁２年板碑", "yong ren 2 nian ban bei"),
        ("1949-1999年Unesco紀念碑，第3.5號", "1949-1999 nian UNESCO ji nian bei di 3.5 hao"),
        ("二○○二年", "er ling ling er nian"),
        ("殘石①②", "can shi 1 2"),
        ("佐々木碑", "zuo zuo mu bei"),
        ("葛\U000e0100洪", "ge hong"),
    ],
)
def test_pinyin_has_the_form_that_the_manual_gives(text, expected):
    assert pinyin(text) == expected


@pytest.mark.parametrize("gap", ["&KR0738;", "&CB00178;", "□", "[諔-又]", "⿰木⿱日月", "\ue001", "の", "しるべ"])
def test_what_has_no_reading_is_left_out(gap):
    assert pinyin(f"王{gap}碑") == "wang bei"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("重修長安縣學記", "chong xiu chang an xian xue ji"),
        ("益州長史", "yi zhou zhang shi"),
        ("溧陽長潘乾校官碑", "li yang zhang pan qian xiao guan bei"),
        ("檢校尚書左僕射", "jian jiao shang shu zuo pu ye"),
        ("洛神賦十三行", "luo shen fu shi san hang"),
        ("朝議郎行雍州", "chao yi lang xing yong zhou"),
        ("伎樂天", "ji yue tian"),
        ("安樂府典軍", "an le fu dian jun"),
        ("龍藏寺碑", "long zang si bei"),
        ("端方藏石", "duan fang cang shi"),
        ("陽翟", "yang di"),
        ("鐘鼎款識", "zhong ding kuan zhi"),
        ("陳侯敦", "chen hou dui"),
        ("朱巨川傳", "zhu ju chuan zhuan"),
        ("傳法碑", "chuan fa bei"),
        ("中國人民銀行", "zhong guo ren min yin hang"),
        ("陏叚君碑隂", "sui duan jun bei yin"),
        ("仏頂尊勝陀羅尼経幢搨本", "fo ding zun sheng tuo luo ni jing chuang ta ben"),
    ],
)
def test_words_of_the_field_decide_a_reading(text, expected):
    assert pinyin(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("解方保墓誌", "xie fang bao mu zhi"),
        ("北魏解伯達造像", "bei wei xie bo da zao xiang"),
        ("唐故蓋蕃墓誌", "tang gu ge fan mu zhi"),
        ("王君妻查氏墓誌", "wang jun qi zha shi mu zhi"),
        ("墓誌（蓋）", "mu zhi gai"),
        ("解脫塔", "jie tuo ta"),
        ("種榆仙館", "zhong yu xian guan"),
        ("摺影", "zhe ying"),
    ],
)
def test_a_surname_is_known_by_its_place_in_a_title(text, expected):
    assert pinyin(text) == expected


@pytest.mark.parametrize(("text", "expected"), [("祭彤", "zhai tong"), ("王傳", "wang chuan"), ("單于", "chan yu")])
def test_a_name_begins_with_a_surname_and_is_no_title(text, expected):
    assert pinyin(text, name=True) == expected


def test_everyday_words_count_in_the_names_of_bodies_but_not_of_people():
    assert pinyin("解雇", name=True) == "xie gu"
    assert pinyin("中國音樂研究所", name=True) == "zhong guo yin yue yan jiu suo"


def test_every_reading_in_the_lexicon_is_one_syllable():
    readings = {words[1] for _, words in lexicon_lines(definitions.path("vocab/lexicon/readings.txt"))}
    assert [reading for reading in readings if syllables(reading) != [reading]] == []


def test_a_site_overrides_a_reading(tmp_path):
    with site_with(tmp_path, "阿 a 阿彌陀\n"):
        assert pinyin("阿弥陀") == "a mi tuo"
    assert pinyin("阿弥陀") == "e mi tuo"


@pytest.mark.parametrize("line", ["長 cháng", "長安 chang an", "長", "長 chang 西安"])
def test_a_faulty_line_of_a_lexicon_is_named(tmp_path, line):
    with site_with(tmp_path, f"# ours\n{line}\n"), pytest.raises(TapianError, match=r"readings_local\.txt, line 2"):
        pinyin("長")


@pytest.mark.parametrize(
    ("given_text", "expected"),
    [
        ("Yán Zhēnqīng", "yan zhen qing"),
        ("YAN QIN LI BEI", "yan qin li bei"),
        ("ｃａｏ　ｑｕａｎ  bei", "cao quan bei"),
        ("shang di de zhi wen ( shang ) : huo de", "shang di de zhi wen shang huo de"),
        ("Xiʼan bei lin", "xi an bei lin"),
        ("Luo, Zhen-yu", "luo zhen yu"),
        ("Lü Buwei", "lv bu wei"),
        ("Lu: Buwei", "lv bu wei"),
        ("jin shi lu: ba wei", "jin shi lu ba wei"),
        ("zhi lue", "zhi lve"),
        ("yan2 zhen1qing1", "yan zhen qing"),
        ("di 2 ce 1949-1999 DNA Windows", "di 2 ce 1949-1999 DNA WINDOWS"),
        ("2003nian di2ce mp3", "2003 nian di 2 ce MP3"),
        ("zhong xiu tuo pian", "zhong xiu tuo pian"),
        ("Changan", "changan"),
    ],
)
def test_a_cataloguers_pinyin_changes_its_form_but_not_its_readings(given_text, expected):
    assert normalize_pinyin(given_text) == expected


@pytest.mark.parametrize(
    ("text", "typed"),
    [
        ("顏真卿", ["Yan Zhenqing", "yán zhēn qīng", "yanzhenqing", "yan2 zhen1 qing1", "ＹＡＮ Zhen-qing"]),
        ("呂", ["lü", "lv", "lu:", "Lǚ", "LYU"]),
        ("西安", ["xi'an", "Xi’an", "xi an"]),
        ("羅振玉", ["Luo, Zhenyu"]),
        ("略", ["lue", "lüe", "lve"]),
        ("虞", ["yu", "yü", "yv"]),
        ("女兒", ["nü'er", "nv er"]),
    ],
)
def test_what_a_person_types_is_comparable_with_what_we_store(text, typed):
    assert {pinyin_key(each) for each in typed} == {pinyin_key(pinyin(text))}
    assert {" ".join(syllables(each)) for each in typed} == {pinyin(text)}


def test_keys_keep_u_and_its_umlaut_apart():
    assert pinyin_key("Lu") != pinyin_key("Lü")


def test_joined_syllables_are_split_as_the_spelling_rules_say():
    assert syllables("xian") == ["xian"]
    assert syllables("fangan") == ["fan", "gan"]
    assert syllables("nuerhachi") == ["nu", "er", "ha", "chi"]


@pytest.mark.parametrize("text", ["", " ", "stele", "rubbing", "顏真卿", "yan 真", "1949", "zh"])
def test_other_text_is_not_pinyin(text):
    assert syllables(text) is None


@given(AWKWARD, st.booleans())
def test_any_text_gives_single_spaced_words_without_chinese(text, name):
    result = pinyin(text, name=name)
    assert result == " ".join(result.split())
    assert not re.search("[\u3040-\u9fff□^$]", result)


@given(AWKWARD)
def test_any_text_can_be_normalized_keyed_and_split(text):
    assert "  " not in normalize_pinyin(text)
    assert " " not in pinyin_key(text)
    assert syllables(text) != []


@given(HAN)
def test_our_own_pinyin_is_lower_case_ascii_with_at_most_a_syllable_a_character(text):
    result = pinyin(text)
    assert re.fullmatch("[a-z ]*", result)
    assert len(result.split()) <= len(text)


@pytest.mark.parametrize("piece", AWKWARD_PIECES)
def test_a_very_long_text_is_read_to_its_end(piece):
    text = piece * 10_000
    assert pinyin(text + "木" * 10_001 + "，碑").endswith("bei")
    assert normalize_pinyin(text + " bei").endswith("bei")
    assert pinyin_key(text + " bei").endswith("bei")


def test_the_hard_readings_of_the_field_are_right(shared):
    assert [text for text, expected, _ in hard_cases() if pinyin(text) != expected] == []


def test_real_cataloguers_mostly_read_as_we_do(shared):
    agreed = [pinyin_key(pinyin(text, name=name)) == pinyin_key(given) for text, given, name in catalogued_cases()]
    assert sum(agreed) / len(agreed) >= 0.95
