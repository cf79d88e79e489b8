import pytest

from tests.describe.records import cnmarc, codes, row, values


@pytest.mark.parametrize(
    ("statement", "headings", "names"),
    [
        ("楊繼敬書", ["楊繼敬$4書"], ["楊繼敬"]),
        ("（元）楊繼敬書", ["楊繼敬"], ["楊繼敬"]),
        ("杨继敬书；王榮篆額", ["王榮$4篆額", "楊繼敬$4書"], ["杨继敬", "王榮"]),
        ("楊繼敬書", ["楊繼$4書"], ["楊繼"]),
        ("知縣楊繼敬撰王榮書", ["楊繼敬$4撰"], ["楊繼敬", "王榮"]),
        ("王玉書", ["王玉書$4刻"], ["王玉書"]),
        ("釋懷仁集王羲之書", ["王羲之$4書"], ["懷仁", "王羲之"]),
    ],
)
def test_name_fields_settle_where_a_name_in_the_statement_ends(statement, headings, names):
    description = cnmarc(f"2001#$a某碑$f{statement}", *(f"701#0$a{heading}" for heading in headings))
    assert (values(description, "contributions.agent.name"), codes(description)) == (names, [])


def test_a_statement_stays_ambiguous_when_the_name_fields_give_other_people():
    assert codes(cnmarc("2001#$a某碑$f楊繼敬書", "701#0$a王榮$4撰")) == ["responsibility-ambiguous"]


@pytest.mark.parametrize(
    "statement",
    ["次子令臣書", "男自正正書", "季子浩正書", "皇三從姪延宥正書", "長男元亮書", "孤子誠泣血書", "（姪男）守一書"],
)
def test_a_relative_without_a_surname_keeps_the_role_and_is_no_person(statement):
    description = row(责任者=statement)
    assert [(one.agent, one.roles) for one in description.contributions] == [(None, ("role/calligrapher",))]
    assert codes(description) == ["name-incomplete"]


def test_a_relative_without_a_surname_is_no_person_in_a_name_field_either():
    assert values(cnmarc("701#0$a元亮$c長男$4書"), "contributions.agent") == [None]


def test_a_note_that_names_a_relative_still_gives_its_other_people():
    assert values(row(附注="王志安撰男自正正書"), "contributions.agent.name") == ["王志安"]


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        ({"责任者": "太宗撰"}, []),
        ({"责任者": "文帝撰", "金石年代": "唐宋間"}, []),
        ({"责任者": "太宗撰", "金石年代": "宋元豐三年重刻"}, []),
        ({"责任者": "太宗撰", "金石年代": "唐貞觀二十年"}, ["太宗"]),
        ({"责任者": "（唐）太宗撰"}, ["太宗"]),
        ({"责任者": "康熙帝撰"}, ["康熙帝"]),
    ],
)
def test_a_title_that_many_rulers_bore_is_a_person_only_where_the_dynasty_is_plain(cells, names):
    assert values(row(**cells), "contributions.agent.name") == names


@pytest.mark.parametrize("statement", ["合村公立", "闔邑紳民立", "阖社公立"])
def test_a_community_is_not_a_person(statement):
    description = row(责任者=statement)
    assert (description.contributions, codes(description)) == ([], ["responsibility-unread"])


@pytest.mark.parametrize(
    ("cell", "name", "life_dates"),
    [
        ("張廷濟(1768-1848)藏", "張廷濟", "1768-1848"),
        ("張廷濟1768-1848藏", "張廷濟", "1768-1848"),
        ("王澍[1668-1743]跋", "王澍", "1668-1743"),
        ("何紹基(清，1799-1873)跋", "何紹基", "1799-1873"),
        ("陸恭(?-1818)藏", "陸恭", "?-1818"),
        ("李漁(1610-1680)藏", "李漁", "1610-1680"),
        ("繆荃孫藝風堂舊藏", "繆荃孫", ""),
    ],
)
def test_life_dates_and_studios_belong_to_the_collector_and_are_no_price(cell, name, life_dates):
    description = row(收藏与跋印=cell)
    assert [(one.agent.name, one.agent.life_dates) for one in description.copy_contributions] == [(name, life_dates)]
    assert (values(description, "collectors"), description.private, codes(description)) == ([cell], [], [])


@pytest.mark.parametrize("cell", ["購於中國書店（1200-1250）", "購於中國書店（購價125-185）", "購於中國書店，125-185"])
def test_a_range_of_prices_is_still_private(cell):
    assert values(row(获得方式=cell), "acquisition") == ["購於中國書店"]
