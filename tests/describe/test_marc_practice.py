"""MARC as libraries use it for rubbings."""

import pytest

from tapian.describe import parse_profile
from tapian.errors import TapianError
from tapian.model.description import Kind
from tests.describe.records import cnmarc, codes, links, marc21, values


def rubbing(*lines, title="Mou shi", profile=None):
    return marc21(f"24500$a{title}$h[rubbing]", *lines, profile=profile)


def years(description):
    return values(description, "dates.start_year"), values(description, "impression_dates.start_year")


@pytest.mark.parametrize(
    ("lines", "stone", "impression"),
    [
        (["260##$cSui Kaihuang 6 nian"], [586], []),
        (["260##$a[S.l. :$bs.n.,$c1247]"], [1247], []),
        (["260##$c清嘉慶九年"], [1804], []),
        (["260##$c清嘉慶九年拓"], [], [1804]),
        (["260##$c1804", "500##$aStele date: 1804."], [1804], []),
        (["260##$c1804", "500##$aRubbing made in 1931."], [1804], [1931]),
        (["260##$c1925", "545##$aErected in 837."], [837], [1925]),
        (["260##$c清光緒八年", "880##$6500-00$a唐開成二年立"], [837], [1882]),
        (["260##$a[China :$bs.n.,$cbetween 1700 and 1900]"], [], [1700]),
        (["264#0$c[20th century]"], [], [1901]),
        (["264#0$c[between 1880 and 1910]", "648#7$a618-907"], [618], [1880]),
        (["264#0$c[between 1880 and 1910]", "648#7$a1644-1912"], [], [1880]),
        (["264#3$c1934"], [], [1934]),
    ],
)
def test_the_record_tells_what_its_date_of_production_dates(lines, stone, impression):
    description = rubbing(*lines)
    assert (*years(description), codes(description)) == (stone, impression, [])


@pytest.mark.parametrize("date", ["1872", "Ming dynasty", "民國"])
def test_a_date_that_may_be_of_either_is_only_text_until_a_profile_settles_it(date):
    description = rubbing(f"260##$c{date}")
    assert (*years(description), codes(description)) == ([], [], ["date-of-stone-or-rubbing"])
    assert values(description, "imprint") == [date]
    for word, expected in (("stone", [1, 0]), ("rubbing", [0, 1])):
        settled = rubbing(f"260##$c{date}", profile=parse_profile(f'date_260 = "{word}"', "test"))
        assert list(map(len, years(settled))) == expected


def test_a_profile_is_refused_if_it_names_neither():
    with pytest.raises(TapianError, match="date_260"):
        parse_profile('date_260 = "paper"', "test")


def test_the_place_of_production_is_no_place_of_the_stone():
    assert rubbing("260##$a北京 :$b[s.n.],$c[19--]").whereabouts == []


def test_cnmarc_210_tells_of_the_rubbing_only_if_a_note_makes_the_stone_older():
    imprint = "210##$a北京$d民國二十年"
    older = cnmarc("2001#$a某寺碑", imprint, "306##$a明成化三年立")
    assert (*years(older), older.whereabouts) == ([1467], [1931], [])
    assert years(cnmarc("2001#$a唐李白墓碑", imprint)) == ([1931], [])


def test_other_works_give_links_and_neither_makers_nor_titles():
    description = rubbing(
        "7001#$aWang, Chang,$d1725-1806.$tJin shi cui bian.",
        "7300#$aXiao jing.",
        "74002$aBo yuan tie.",
        "85642$uhttps://example.org/temple.jpg",
    )
    assert (description.contributions, description.web_resources, len(description.titles)) == ([], [], 1)
    assert {link[:2] for link in links(description)} == {
        ("related_document", "Jin shi cui bian"),
        ("related_document", "Xiao jing"),
        ("related_document", ""),
        ("has_part", "Bo yuan tie"),
    }


@pytest.mark.parametrize("line", ["7001#$aGuo, Tai,$ehonoree.", "7102#$aExample Library.$bRubbings Collection.$5XX"])
def test_a_heading_that_names_no_maker_is_a_keyword(line):
    description = rubbing(line)
    assert (description.contributions, len(description.keywords)) == ([], 1)


def test_an_attributed_name_is_marked_so():
    assert values(rubbing("7001#$aCai, Yong,$ecalligrapher (attributed)"), "contributions.attributed") == [True]


def test_whoever_recut_a_stone_makes_it_a_recut():
    assert values(cnmarc("2001#$a會稽刻石$f（元）申屠駉重刻"), "concepts.carving") == ["carving/recut"]


@pytest.mark.parametrize(
    ("line", "stays"),
    [
        ("541##$a山東益都出土，今存青州市博物館", ["unearthed", "kept"]),
        ("541##$aGift of the Stone family, 1950. Stele now in Kaifeng, Henan.", ["kept"]),
        ("541##$a1935年購於洛陽", []),
        ("541##$a現藏本館", []),
        ("5410#$a山東益都出土", []),
        ("561##$a現藏上海博物館", []),
    ],
)
def test_a_note_on_acquisition_may_tell_of_the_stone(line, stays):
    assert values(rubbing(line), "whereabouts.stay") == stays


@pytest.mark.parametrize(
    ("described", "lines", "kind", "findings"),
    [
        (cnmarc, ["2001#$a華夷圖", "305##$a清末拓本"], Kind.RUBBING, []),
        (cnmarc, ["2001#$a某塔銘拓片", "215##$a1軸"], Kind.RUBBING, []),
        (cnmarc, ["2001#$a某君墓誌", "215##$a2張"], Kind.PUBLICATION, ["may-be-rubbing"]),
        (cnmarc, ["2001#$a曹全碑", "210##$c某某出版社", "305##$a明拓本"], Kind.PUBLICATION, []),
        (cnmarc, ["2001#$a語石", "215##$a4冊", "300##$a本書論述歷代拓本"], Kind.PUBLICATION, []),
        (cnmarc, ["2001#$a曹全碑", "305##$a據明拓本影印"], Kind.PUBLICATION, []),
        (marc21, ["24500$aX", "300##$a1 scroll", "650#0$aRubbings, Chinese."], Kind.RUBBING, []),
        (marc21, ["24500$aX", "520##$aStone rubbing of a star chart."], Kind.RUBBING, []),
        (marc21, ["24500$aLi Ren mu zhi", "300##$a1 sheet", "340##$alimestone"], Kind.RUBBING, []),
        (marc21, ["24500$aX", "650#0$aRubbings, Chinese."], Kind.PUBLICATION, ["may-be-rubbing"]),
        (marc21, ["24500$aX", "300##$a88 p.", "520##$aRubbing of a stele, with notes."], Kind.PUBLICATION, []),
        (marc21, ["24500$aX", "500##$a附拓片."], Kind.PUBLICATION, []),
    ],
)
def test_a_record_without_a_type_is_a_rubbing_only_where_that_is_plain(described, lines, kind, findings):
    description = described(*lines, leader="nam0" if described is cnmarc else "nam")
    assert (description.kind, codes(description)) == (kind, findings)


@pytest.mark.parametrize(
    ("leader", "lines", "kind", "is_reported"),
    [
        ("nkm", ["24500$a某寺碑.", "300##$a1 album (12 leaves)"], Kind.RUBBING, False),
        ("nkm", ["24500$aMou song.", "500##$aStele erected in 841."], Kind.RUBBING, False),
        ("nam", ["24500$a某頌.", "300##$a1 album", "500##$aSeal script. Qing rubbing, mounted."], Kind.RUBBING, False),
        ("nam", ["24500$a某頌.", "260##$c[民國拓]", "300##$a1 v."], Kind.RUBBING, False),
        ("nam", ["24500$a某寺碑.", "300##$a1 album"], Kind.PUBLICATION, True),
        ("nkm", ["24500$a某寺碑.", "300##$a1 photograph"], Kind.PUBLICATION, False),
        ("nam", ["24500$a某寺碑.", "260##$b文物出版社,$c1982.", "300##$a1 album (40 p.)"], Kind.PUBLICATION, False),
    ],
)
def test_an_album_is_a_rubbing_if_the_record_shows_it(leader, lines, kind, is_reported):
    made = marc21(*lines, leader=leader)
    assert (made.kind, "may-be-rubbing" in codes(made)) == (kind, is_reported)


def test_a_county_beside_the_date_of_an_old_stone_is_its_place():
    assert values(rubbing("260##$aShandong Qufu,$cSui Kaihuang 6 nian"), "whereabouts.place.name") == ["Qufu"]
    assert not rubbing("260##$aShandong Qufu,$c[between 1900 and 1930]").whereabouts


def test_the_place_where_a_rubbing_was_taken_is_not_the_stones():
    assert not cnmarc("2001#$a某墓誌", "210##$a陝西西安$d1985年拓").whereabouts


def test_an_open_date_long_after_the_stone_is_the_rubbings():
    made = rubbing("260##$c[not after 1925]", "500##$aErected in 841.")
    assert values(made, "impression_dates.end_year") == [1925]


def test_an_event_in_parts_is_read_as_a_sentence():
    made = rubbing("518##$oErected$d841$pQufu, Shandong")
    assert (years(made), values(made, "whereabouts.place.name")) == (([841], []), ["Qufu"])


def test_characters_after_an_equals_sign_are_a_parallel_title():
    made = marc21("24500$aMou ke shi$h[rubbing] =$b某刻石.")
    assert values(made, "parallel_title") == ["某刻石"]


@pytest.mark.parametrize(
    ("note", "name", "role"),
    [
        ("Author: Han Yu, 768-824.", "Han Yu", "author"),
        ("Author: 韓愈", "韓愈", "author"),
        ("Author: 蘇軾書", "蘇軾", "calligrapher"),
        ("Calligrapher: Su Shi (1037-1101).", "Su Shi", "calligrapher"),
    ],
)
def test_the_label_of_a_note_gives_a_bare_name_its_role(note, name, role):
    made = rubbing(f"500##$a{note}")
    assert [(one.agent.name, one.roles) for one in made.contributions] == [(name, (f"role/{role}",))]


def test_a_note_gives_its_dynasty_to_a_bare_year():
    assert rubbing("260##$c171.", "500##$aEastern Han dynasty.").dynasty == "dynasty/eastern-han"
