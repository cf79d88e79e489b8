"""The matcher's judgement. Life dates of real people are as DILA gives them; the namesakes' are made up."""

import pytest

from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_life, read_year
from tapian.authority.matcher import doubts, is_clear, rank


def person(name, dynasty="", born=None, died=None, *aliases, uri=None):
    return Entity(
        EntityKind.PERSON, uri or f"{name} {dynasty} {born}", name, aliases, read_dynasties(dynasty), born, died
    )


def writer(name, dynasty, *years, **facts):
    """Someone known only from stones of a dynasty."""
    return person(name, dynasty)._replace(**{"years": years, "dynasty_is_own": False, **facts})


def place(name, *within):
    return Entity(EntityKind.PLACE, " ".join([name, *within]), name, places=within)


def link(sought, *entities):
    candidates = rank(sought, entities)
    return candidates[0].entity if candidates and not doubts(candidates) else None


YAN = person("顏真卿", "唐", 709, 784, "顏清臣", "顏魯公")
CHU = person("褚遂良", "唐", 596, 658, "登善")
OUYANG = person("歐陽詢", "唐", 557, 641)
WANG = person("王羲之", "東晉", 303, 361)
LI_YONG, PRINCE = person("李邕", "唐", 678, 747), person("李邕", "唐", 684, 727)
TAIZONG = person("李世民", "唐", 598, 649)


@pytest.mark.parametrize(
    ("sought", "expected"),
    [
        (writer("顔真卿", "唐", 752), YAN),
        (writer("颜真卿", "唐"), YAN),
        (writer("顏魯公", "唐", 752), YAN),
        (writer("褚登善", "唐", 653), CHU),
        (writer("歐陽詢", "隋", 611), OUYANG),
        (writer("歐陽詢", "隋"), OUYANG),
        (writer("太宗", "唐", 646), TAIZONG),
        (writer("唐太宗", "", 646), TAIZONG),
        (writer("王羲之", "晉", dynasty_is_own=True), WANG),
        (writer("Yan, Zhenqing", "", start=709, end=785), YAN),
    ],
)
def test_a_unique_name_that_is_borne_out_links(sought, expected):
    assert link(sought, YAN, CHU, OUYANG, WANG, TAIZONG) == expected


@pytest.mark.parametrize(
    ("sought", "candidate", "doubt"),
    [
        (writer("顏真卿", ""), YAN, "slight evidence"),
        (writer("王適", "唐", 699), person("王適", "唐"), "slight evidence"),
        (writer("登善", "唐", 650), CHU, "slight evidence"),
        (writer("王氏", "唐", 700), person("王氏", "唐", 660, 720), "slight evidence"),
        (writer("Yan Zhenqing", "唐", 752), YAN, "slight evidence"),
        (writer("玄宗", "唐", 745), person("玄宗", "唐", 682, 767), "slight evidence"),
        (writer("顏真卿", "唐", 693), YAN, "before birth"),
        (writer("王羲之", "唐", 672), WANG, "after death"),
        (writer("王羲之", "唐"), WANG, "after death"),
        (writer("王羲之", "唐", dynasty_is_own=True), WANG, "dynasty"),
        (writer("顏真卿", "唐", start=650, end=700), YAN, "life dates"),
        (writer("高道元", "唐", 752), person("高道元", "日本", 720, 790), "dynasty"),
        (writer("高道元", "北魏", 520), person("高道元", "南梁"), "slight evidence"),
    ],
)
def test_a_doubtful_candidate_is_held_back_with_the_reason(sought, candidate, doubt):
    assert doubt in doubts(rank(sought, [candidate]))


def test_a_later_namesake_is_no_rival_but_an_undated_one_is():
    sought = writer("顏真卿", "唐", 752)
    assert link(sought, YAN, person("顏真卿", "清", 1700, 1760)) == YAN
    assert doubts(rank(sought, [YAN, person("顏真卿")])) == ("rival",)


def test_a_namesake_alive_at_the_cutting_does_not_take_a_dead_calligraphers_work():
    assert link(writer("王羲之", "唐", 672), WANG, person("王羲之", "唐", 630, 700)) is None


def test_the_namesake_who_outlived_the_other_leads_but_is_not_linked():
    candidates = rank(writer("李邕", "唐", 730, 735, 742), [PRINCE, LI_YONG])
    assert (candidates[0].entity, is_clear(candidates), doubts(candidates)) == (LI_YONG, True, ("rival",))
    assert not is_clear(rank(writer("李邕", "唐", 720), [PRINCE, LI_YONG]))


def test_the_number_in_a_record_outranks_a_likelier_namesake():
    numbered = person("李邕", "清", 1700, 1760)._replace(numbers=("7",))
    assert link(writer("李邕", "唐", 730, numbers=("7",)), LI_YONG, numbered) == numbered


def test_a_few_stray_years_do_not_outweigh_a_lifes_work():
    assert link(writer("顏真卿", "唐", 693, 752, 754, 764, 771, 806), YAN) == YAN


@pytest.mark.parametrize(("born", "died"), [(722, 433), (722, 1722), (1722, 1790)])
def test_life_dates_that_cannot_be_right_count_neither_way(born, died):
    (candidate,) = rank(writer("李陽冰", "唐", 765), [person("李陽冰", "唐", born, died)])
    assert (candidate.agreeing, candidate.against) == (("name", "dynasty"), ())


def test_a_temple_name_means_the_ruler_of_its_own_dynasty():
    song = person("趙光義", "宋", 939, 997)
    assert link(writer("太宗", "北宋", 985), TAIZONG, song) == song
    assert rank(writer("太宗", ""), [TAIZONG, song]) == []


def test_a_commoner_with_a_rulers_former_name_is_not_the_ruler():
    assert rank(writer("李哲", "唐", 700), [person("李顯", "唐", 656, 710)]) == []


def test_two_han_names_never_agree_by_sound():
    assert rank(writer("李庸", "唐", 730, aliases=("Li Yong",)), [LI_YONG._replace(aliases=("Li Yong",))]) == []


def test_a_monk_is_found_with_or_without_the_clerical_surname():
    monk = person("釋懷素", "唐", 737, 799)
    assert link(writer("懷素", "唐", 777), monk) == monk


def test_a_place_is_told_from_its_namesakes_by_where_it_lies():
    ours, hebei = place("長安區", "西安市", "陝西省"), place("長安區", "石家莊市", "河北省")
    assert link(place("长安区", "西安", "陕西"), ours, hebei) == ours
    assert link(place("長安區"), ours, hebei) is None


def test_a_province_a_city_and_a_county_of_one_name_are_kept_apart():
    province, city = place("吉林省"), place("吉林市", "吉林省")
    assert link(place("吉林"), province, city) == province
    assert link(place("吉林市", "吉林"), province, city) == city
    assert link(place("安陽縣", "安陽市", "河南"), place("安陽市", "河南省")) is None


def test_a_shared_province_is_enough_for_a_county_but_not_for_a_village():
    assert link(place("曲阜", "济宁市", "山東"), place("曲阜市", "山東省"))
    assert link(place("葛村", "孟縣", "河南"), place("葛村", "河南省")) is None


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("709", 709),
        ("前200", -199),
        ("-199", -199),
        ("+0442-01-28", 442),
        ("0709-01-01T00:00:00Z", 709),
        ("8世紀", None),
    ],
)
def test_years_are_read_as_astronomical(text, year):
    assert read_year(text) == year


@pytest.mark.parametrize(
    ("text", "life"),
    [("(709-784)", (709, 784)), ("前179～前104", (-178, -103)), ("?-641", (None, 641)), ("唐", (None, None))],
)
def test_life_dates_are_read(text, life):
    assert read_life(text) == life
