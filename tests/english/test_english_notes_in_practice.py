"""Wordings of Western catalogues, each beside one that looks alike and must give less."""

import pytest

from tapian.english import parse_english_dates, parse_english_makers, read_english
from tapian.model.claims import TextContext
from tests.english.test_english_prose import published


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Epitaph of Li Ren, who died in 700 and was buried in 702.", "epitaph; for Li Ren; buried 702"),
        ("Epitaph and cover for Li Ren; interred 702.", "epitaph; for Li Ren; buried 702"),
        ("Epitaph of Li Ren, whose wife died in 700 and was buried in 702.", "epitaph; for Li Ren"),
        ("Epitaph of Li Ren. Zhao Yi died in 700 and was buried in 702.", "epitaph; for Li Ren"),
        ("Rubbed by Ma Ziyun in 1950.", "rubbed 1950"),
        ("Rubbing made for a collector in 1908.", "rubbed 1908"),
        ("Rubbing taken for sale to pilgrims in the 1930s.", "rubbed 1930-1939"),
        ("Rubbing made at the temple built in 1420.", ""),
        ("The stele has since vanished.", "lost"),
        ("The stone disappeared in 1860 and turned up in 1950.", ""),
        ("Rubbing from a copy carved in 1820.", "recut; recut 1820"),
        ("The stone is a forgery copied from a Sui epitaph.", "forged"),
        ("Recut in 1820 at Qufu, Shandong.", "recut; recut 1820; unspecified shandong"),
        ("Stele, Qufu, Shandong.", "stele; unspecified shandong"),
        ("Purchased 1920. Qufu, Shandong.", ""),
        ("Twelve lines in archaic seal script.", "seal"),
        ("Heading damaged; four characters in seal script.", ""),
        ("Inscription cast on a bronze basin of the Tang dynasty.", "dated 618-907"),
        ("Sandstone.", "sandstone"),
        ("Rubbings of: Stele erected in 841.", "stele; erected 841"),
    ],
)
def test_a_wording_gives_what_it_says(text, expected):
    assert published(text) - {"rubbing-maker Ma Ziyun"} == set(filter(None, expected.split("; ")))


@pytest.mark.parametrize(
    "remark",
    ["The stone was cut anew.", "Comparison shows this to be a recut.", "One of several Qing recarvings."],
)
def test_a_word_of_recutting_that_is_not_understood_holds_back_date_and_place(remark):
    assert published(f"Stele erected in 165 at Qufu, Shandong. {remark}") == {"stele"}


def test_recuts_elsewhere_leave_the_date_alone():
    assert "erected 165" in published("Stele erected in 165. Several recuts exist.")


def test_a_word_of_forgery_that_is_not_understood_asks_the_curator():
    claims = read_english("Experts dispute its authenticity.", TextContext())
    assert [(claim.value, claim.doubtful) for claim in claims] == [("carving/forged", True)]


@pytest.mark.parametrize(
    ("text", "years"),
    [("Sui, undated", [581]), ("Ming dynasty, stone carved 1520", [1520]), ("Stone 841; rubbing 1920", [841, 1920])],
)
def test_a_date_cell_may_hold_a_remark(text, years):
    assert [date.start_year for date in parse_english_dates(text).dates] == years


def test_life_dates_may_follow_a_comma():
    (claim,), unread = parse_english_makers("Mi Fu, 1051-1107, calligrapher")
    assert (claim.value.agent.name, claim.value.agent.life_dates, unread) == ("Mi Fu", "1051-1107", [])
