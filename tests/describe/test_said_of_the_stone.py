"""A value is published only if the record says it of this stone."""

import pytest

from tapian.chinese.dates.filing import filing_date
from tapian.model.values import province_of
from tests.describe.records import codes, marc21, row


def provinces(made):
    return {province_of(one.place) for one in made.whereabouts} - {None}


def types(title):
    return [one.removeprefix("artifact-type/") for one in row(題名=title).concepts_of("artifact-type")]


@pytest.mark.parametrize(
    "note",
    [
        "Stele recording a request to post guards to the temple at Qufu, Shandong.",
        "Stele commemorating sacrifices at Taishan.",
        "Stele commemorating the emperor's visit to an altar on Songshan, Henan.",
        "Poem composed by Li Bai while visiting Shaolin si.",
        "Inscription of a prayer offered by Kong Yuan at the Temple of Confucius at Qufu, Shandong.",
        "Stele recording the manufacture of bells for the Temple of Confucius at Qufu, Shandong.",
        "Stele commemorating construction of a dike in Nanhe, Hebei.",
    ],
)
def test_the_place_of_an_event_waits_for_a_curator(note):
    made = row(題名="某碑", 附注=note)
    assert not provinces(made)
    assert "value-in-doubt" in codes(made)


@pytest.mark.parametrize(
    "note",
    [
        "Stele commemorating repair of the Temple of Confucius at Qufu, Shandong.",
        "Cliff inscription commemorating sacrifices on Taishan, Shandong.",
        "Votive inscription concerning dedication of an image by Li Hai at Qianfo shan, Shandong.",
        "Inscriptions left by Li Hai on a visit to Taishan.",
    ],
)
def test_a_place_that_is_tied_to_the_stone_is_published(note):
    assert provinces(row(題名="某碑", 附注=note)) == {"province/shandong"}


@pytest.mark.parametrize(
    ("title", "note", "expected"),
    [
        ("山西平遙眾商捐資碑", "", set()),
        ("安徽歙縣重建義園會館碑", "", set()),
        ("山西平遙義園碑", "原在北京宣武區。", {"province/beijing"}),
        ("山東嘉祥畫像石", "江蘇徐州出土。", {"province/jiangsu"}),
        ("山東嘉祥畫像石", "傳江蘇徐州出土。", {"province/shandong"}),
        ("山東滕縣漢畫像石題記", "", set()),
    ],
)
def test_the_place_of_a_title(title, note, expected):
    assert provinces(row(題名=title, 附注=note)) == expected


@pytest.mark.parametrize(
    ("date", "years"),
    [
        ("新莽", (9, 23)),
        ("新地皇四年", (23, 23)),
        ("漢更始二年", (24, 24)),
        ("更始二年(24)", (24, 24)),
        ("東漢建武元年", (25, 25)),
        ("北魏宣武帝時", (499, 515)),
        ("唐高祖時", (618, 626)),
        ("隋文帝時", (581, 604)),
    ],
)
def test_a_dynasty_or_a_reign_ends_in_its_last_year(date, years):
    filed = filing_date(row(題名="某碑", 年代=date).dates)
    assert (filed.start_year, filed.end_year) == years


def test_a_title_does_not_give_the_type_of_what_it_tells_of():
    assert "pictorial-stone" not in types("滕縣畫像石題記")
    assert types("龍興寺銅觀音像頌碑") == ["stele"]


def test_a_bronze_of_the_empire_is_not_of_the_shang_or_zhou():
    for title in ("秦始皇二十六年銅權", "秦始皇廿六年銅鼎", "西漢銅鼎"):
        assert "shang-zhou-bronze" not in types(title)
    assert "shang-zhou-bronze" in types("戰國銅鼎")


def test_neither_a_builder_nor_a_home_is_commemorated():
    assert not row(題名="唐張文遠浮圖銘").commemorated
    assert not row(題名="某氏墓誌", 附注="墓主高陽人。").commemorated


@pytest.mark.parametrize(
    ("statement", "roles"),
    [
        ("金火匠人李福、李祿造", ["role/caster", "role/caster"]),
        ("石匠王大有造", ["role/contributor"]),
        ("石匠王大有刻，李文遠立", ["role/engraver", "role/sponsor"]),
    ],
)
def test_a_craftsman_is_no_sponsor(statement, roles):
    for column in ("附注", "責任者"):
        made = row(("題名", "某寺鐘"), (column, statement))
        assert [role for share in made.contributions for role in share.roles] == roles


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        (["264#0$c[rubbed about 1900]", "300##$a1 album"], "rubbing"),
        (["300##$a2 sheets", "500##$aRubbed in 1925."], "rubbing"),
        (["300##$a2 sheets", "500##$aTwo stones set into a gate.", "500##$aIn black ink."], "rubbing"),
        (["300##$a1 album", "500##$aRubbed at the corners."], "publication"),
    ],
)
def test_a_marc_record_that_tells_how_it_was_taken(fields, kind):
    assert marc21("24500$aXue tang ji.", *fields).kind == kind


def test_sheets_in_ink_that_mention_a_stone_are_not_a_publication_in_silence():
    fields = ("24500$aXue tang ji.", "300##$a2 sheets", "500##$aIn red ink.")
    assert set(codes(marc21(*fields, "500##$aThe text of a lost stone."))) > set(codes(marc21(*fields)))
