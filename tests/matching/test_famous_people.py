"""One person under any name and date, and two people under one name."""

import pytest

from tapian.storage.decisions import Decision
from tests.building import ask, fate, row, uri_of

pytestmark = pytest.mark.usefixtures("few_definitions")


def people(site):
    """The records of each calligrapher, with the slug of the register's entry."""
    found = {}
    pattern = "[ tp:rubbingOf/tp:calligrapher ?a ; tp:record/dcterms:identifier ?b ] OPTIONAL { ?a skos:exactMatch ?c }"
    for person, number, entry in ask(site, pattern):
        found.setdefault((person, entry.rpartition("/")[2]), []).append(number)
    return sorted(("".join(numbers), entry) for (_, entry), numbers in found.items())


def works(*cells):
    return [row("ABCDEFG"[at], f"某碑{at}", 责任者=makers, 年代=date) for at, (makers, date) in enumerate(cells)]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        pytest.param(
            [("（晉）王羲之書", ""), ("王羲之書", "唐咸亨三年"), ("王右軍書", "明萬曆十年"), ("王羲之書", "")],
            [("ABCD", "wang-xizhi")],
            id="a hand that was cut later",
        ),
        pytest.param(
            [("李世民書", "唐"), ("唐太宗書", ""), ("太宗書", "唐貞觀二十年"), ("太宗書", "北宋淳化三年")],
            [("ABC", "li-shimin"), ("D", "zhao-jiong")],
            id="a ruler",
        ),
        pytest.param(
            [("趙孟頫書", "東晉永和九年"), ("趙子昂書", "元延祐三年")], [("AB", "zhao-mengfu")], id="an old text"
        ),
        pytest.param(
            [("顏真卿書", ""), ("Calligraphy by Yan Zhenqing", ""), ("Calligraphy by Yen Chen-ch'ing", "752")],
            [("ABC", "yan-zhenqing")],
            id="spellings",
        ),
        pytest.param(
            [("徐浩書", "唐天寶三載"), ("徐浩書", "清乾隆十年"), ("Calligraphy by Xu Hao", "")],
            [("A", "xu-hao"), ("B", ""), ("C", "")],
            id="an ordinary name needs a date",
        ),
        pytest.param(
            [("韋述書", "唐開元十年"), ("Calligraphy by Wei Shu", "730"), ("Calligraphy by Wei Shu", "820")],
            [("AB", "wei-shu"), ("C", "")],
            id="a spelling of two syllables needs a year of the life",
        ),
        pytest.param(
            [("（清）顏真卿書", ""), ("顏真卿（1801-1870）書", ""), ("顏真卿書", "唐")],
            [("AB", ""), ("C", "yan-zhenqing")],
            id="a namesake that the record tells apart",
        ),
        pytest.param(
            [("王士元書", "唐貞觀二年"), ("王士元書", "唐顯慶二年"), ("王士元書", "唐咸通二年"), ("王士元書", "唐")],
            [("AB", ""), ("C", ""), ("D", "")],
            id="more than a lifetime in one dynasty",
        ),
    ],
)
def test_who_is_one_person(empty_site, publish, cells, expected):
    publish(*works(*cells))
    assert people(empty_site) == expected


def test_a_spelling_joins_the_maker_of_the_famous_stone_that_it_stands_on(empty_site, publish):
    publish(row("A", "石門銘", 提要="In the calligraphy of Wang Yuan."), row("B", "石門銘", 责任者="王遠書"))
    assert [numbers for numbers, _ in people(empty_site)] == ["AB"]


def test_a_persons_uri_follows_them_when_a_namesake_arrives_and_comes_back_when_he_goes(empty_site, publish):
    early, late = works(("王士元書", "唐貞觀二年"), ("王士元書", "唐咸通二年"))
    publish(late)
    uri = uri_of(empty_site, "B", "tp:rubbingOf/tp:calligrapher")
    publish(early)
    assert fate(empty_site, uri) == (301, uri_of(empty_site, "B", "tp:rubbingOf/tp:calligrapher"))
    publish(late, replace=True)
    assert (fate(empty_site, uri), people(empty_site)) == (303, [("B", "")])


def test_a_person_whom_a_curator_has_linked_is_not_split_unasked(empty_site, publish):
    early, late = works(("王士元書", "唐貞觀二年"), ("王士元書", "唐咸通二年"))
    publish(early)
    path = uri_of(empty_site, "A", "tp:rubbingOf/tp:calligrapher").removeprefix("http://localhost:8000")
    empty_site.decide([Decision(path, "https://authority.example.org/1", "same", "curator")])
    publish(late)
    assert people(empty_site) == [("AB", "1")]
