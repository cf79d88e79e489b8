import pickle

import pytest

from tapian import definitions
from tapian.describe import is_header, load_profile, parse_profile
from tapian.errors import TapianError
from tests.describe.records import cnmarc, codes, row, values

OURS = """
han_language = "zh-Hant"
ignore = ["經手人", "998"]

[columns]
"架位" = "典藏号"
"年代" = "impression"
"906 $a" = "shelfmark"

[constants]
holder = "某大學圖書館"
"权限" = "館內閱覽"
"""


def test_a_profile_maps_and_ignores_columns_and_sets_constants():
    profile = parse_profile(OURS, "ours.toml")
    description = row(題名="某碑", 架位="D1", 年代="明拓", 经手人="某", 權限="不外借", profile=profile)
    assert description.texts == {
        "shelfmark": ["D1"],
        "impression": ["明拓"],
        "holder": ["某大學圖書館"],
        "rights": ["不外借"],
    }
    assert (description.han_language, description.private, codes(description)) == ("zh-hant", [], [])
    assert is_header("架位", profile)
    assert not is_header("架位")


def test_a_profile_maps_and_ignores_local_marc_fields():
    description = cnmarc("906##$aD1", "998##$ax$by", profile=parse_profile(OURS, "ours.toml"))
    assert (values(description, "shelfmark"), codes(description)) == (["D1"], [])


def test_a_profile_travels_to_a_worker_and_is_a_key():
    profile = parse_profile(OURS, "ours.toml")
    copy = pickle.loads(pickle.dumps(profile))
    assert ({profile: 1}[copy], copy.text, copy.columns) == (1, OURS, profile.columns)


def test_a_profile_is_found_by_name_or_by_file(tmp_path):
    (tmp_path / "ours.toml").write_text(OURS, encoding="utf-8-sig")
    assert load_profile(str(tmp_path / "ours.toml")).text == OURS
    assert all(load_profile(file.stem).text for file in definitions.files("mapping/profiles/*.toml"))
    with pytest.raises(TapianError, match=r"no such file or profile.*japanese"):
        load_profile("nowhere")
    with pytest.raises(TapianError):
        load_profile(str(tmp_path))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[columns", "line 1|end of document"),
        ("[colums]", "did you mean 'columns'"),
        ('[columns]\na = "shelfmrk"', "did you mean 'shelfmark'"),
        ("[columns]\na = 1", "table of lines"),
        ('ignore = "a"', "list of headers"),
        ('han_language = "中文"', "language tag"),
        ("layout_191 = 9", "7 or 12"),
        ('[constants]\nid = "1"', "cannot be a constant"),
    ],
)
def test_a_bad_profile_is_refused_with_its_cause(text, message):
    with pytest.raises(TapianError, match=f"^ours.toml: .*({message})"):
        parse_profile(text, "ours.toml")


def test_a_sites_rule_comes_before_ours(overlay):
    with overlay("mapping/cnmarc/local.toml", '[[rule]]\nsource = "905 $b"\nelement = "shelfmark"'):
        assert values(cnmarc("905##$bD1"), "shelfmark") == ["D1"]
    with overlay("mapping/spreadsheet/0.toml", '[[rule]]\nheaders = ["編號"]\nelement = "identifier"'):
        assert row(编号="7").identifier == "7"


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ('source = "999 $a"\nelement = "notes"', "did you mean 'note'"),
        ('source = "999 $a"\nelement = "note"\nparser = "joind"', "did you mean 'joined'"),
        ('source = "999 $a"\nelement = "note"\nlanguage = "中文"', "language tag"),
        ('source = "999$a"\nelement = "note"', "source must be"),
        ('source = "999 $a"', "either an element"),
        ('source = "999 $a"\nelemnt = "note"', "unknown key"),
        ('source = 999\nelement = "note"', "must be a str"),
        ('source = "999 $a"\nelement = "note"\nonly = ["book"]', "unknown subject"),
        ('source = "999 $a"\nelement = "note"\nparser = "link"', "needs a relation"),
    ],
)
def test_a_broken_crosswalk_names_its_file_and_rule(overlay, rule, message):
    with (
        overlay("mapping/cnmarc/local.toml", f"[[rule]]\n{rule}"),
        pytest.raises(TapianError, match=rf"local\.toml: rule 1 .*{message}"),
    ):
        cnmarc("001 1")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('["191 $a/6-7"]\nq = "蝌蚪"', r"\[191 \$a/6-7\] q: unknown script"),
        ('["191 $a/6"]\nq = "隸書"', "unknown code table"),
    ],
)
def test_a_broken_code_table_names_its_file_and_code(overlay, table, message):
    with overlay("mapping/codes/ours.toml", table), pytest.raises(TapianError, match=rf"ours\.toml: {message}"):
        cnmarc("191##$a######q#####")
