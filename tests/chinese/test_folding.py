import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapian import definitions
from tapian.chinese.folding import fold, lexicon_lines, match_key
from tapian.errors import TapianError


def site_with(tmp_path, content):
    file = tmp_path / "vocab/lexicon/variants_local.txt"
    file.parent.mkdir(parents=True)
    file.write_bytes(content)
    return definitions.using(definitions.overlay_in(tmp_path))


@pytest.mark.parametrize(
    "forms",
    [
        "顏真卿 颜真卿 顔眞卿",
        "文徵明 文征明 文徴明",
        "趙孟頫 赵孟頫 赵孟𫖯",
        "孔子廟 孔子庿 孔子庙",
        "碑陰 碑隂 碑阴",
        "天寶 天寳 天宝",
        "久視 乆視",
        "聖曆 聖暦 聖歴 圣历",
        "建寧 建寕 建寜 建甯",
        "隸書 隷書 隶书",
        "磚拓 甎搨 塼拓",
        "褚遂良 禇遂良",
        "隋 陏",
        "道場 道塲",
        "地藏 地蔵",
        "寬 寛 宽",
        "並 并 幷 併 竝",
        "墓誌 墓志",
        "於 于",
        "冊 册",
        "雙鈎 雙鉤 双钩 双勾",
        "造像 造象",
        "廣澤 広沢 广泽",
        "國 圀 囯 国",
        "樂 \uf914 \uf95c 楽",
        "金石 \u2fa6\u2f6f",
        "ＣＭ（１２） cm(12)",
    ],
)
def test_forms_of_one_word_fold_alike(forms):
    assert len(set(fold(forms).split())) == 1


@pytest.mark.parametrize(
    "pair", ["乾干", "己已", "巳已", "戊戌", "日曰", "玄元", "丘邱", "沈沉", "余予", "芸藝", "欠缺", "弁辨"]
)
def test_different_words_stay_apart(pair):
    assert len(set(fold(pair))) == 2


def test_signs_with_a_meaning_of_their_own_are_unchanged():
    signs = "①②⑴㈠×²½〇○廿卅、。…"
    assert fold(signs) == signs


def test_every_character_folds_to_one_that_folds_no_further():
    everything = "".join(map(chr, range(sys.maxunicode + 1)))
    folded = fold(everything)
    assert len(folded) == len(everything)
    assert fold(folded) == folded


def test_no_variant_is_listed_under_two_standard_forms():
    lines = lexicon_lines(definitions.path("vocab/lexicon/variants.txt"))
    groups = [group for _, words in lines for group in words]
    assert [group for group in groups if len(set(fold(group))) > 1] == []


def test_a_key_drops_spaces_punctuation_and_variation_selectors():
    assert match_key("（唐）顏　真卿") == "唐颜真卿"
    assert match_key("葛\U000e0100飾\ufe00") == "葛饰"


def test_a_key_keeps_the_place_of_a_lost_or_private_character():
    assert match_key("張□之") == match_key("张■之") != match_key("張之")
    assert match_key("王\ue001") != match_key("王\ue002")


def test_a_key_is_the_same_for_composed_and_decomposed_letters():
    assert match_key("E\u0301douard") == match_key("édouard")


@given(st.text())
def test_a_key_is_folded_and_has_no_spaces(text):
    key = match_key(text)
    assert fold(key) == key
    assert not any(map(str.isspace, key))


def test_a_site_adds_variants_and_keeps_characters_apart(tmp_path):
    with site_with(tmp_path, "丘邱 象  # ours\n".encode()):
        assert fold("邱象廟") == "丘象庙"
    assert fold("邱象廟") == "邱像庙"


def test_a_group_written_the_other_way_round_makes_no_loop(tmp_path):
    with site_with(tmp_path, "廟庙".encode()):
        assert len(set(fold("廟庙庿"))) == 1


def test_a_list_in_another_encoding_is_named(tmp_path):
    with site_with(tmp_path, "丘邱".encode("gbk")), pytest.raises(TapianError, match=r"variants_local\.txt: not UTF-8"):
        fold("丘")
