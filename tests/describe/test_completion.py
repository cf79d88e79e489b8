"""Which origin wins, whatever the readers of titles and notes can read."""

import pytest

from tapian.chinese.dates.filing import filing_date
from tapian.describe.completion import complete
from tapian.model.claims import Claim, ClaimPolicy
from tapian.model.description import Description
from tapian.model.values import Agent, Contribution, HistoricalDate, Origin, Place, Stay, Whereabouts, Writing
from tests.describe.records import codes, row

TITLE, NOTE = Origin.TITLE, Origin.NOTE
TANG, YEAR = (
    HistoricalDate("唐", 618, 907, dynasty="dynasty/tang"),
    HistoricalDate("貞觀二年", 628, 628, dynasty="dynasty/tang"),
)


def completed(*claims, policy=None, **fields):
    made = Description(**fields)
    found = [(origin, value if isinstance(value, Claim) else Claim(value, "原文")) for origin, value in claims]
    complete(made, policy or ClaimPolicy(), found)
    return made


def by(name, role="role/calligrapher"):
    return Contribution(Agent(name), (role,))


def found_in(province):
    return Whereabouts(province, Stay.UNEARTHED, Place(province, province, province=f"province/{province}"))


def test_the_title_fills_before_a_note():
    made = completed((NOTE, "artifact-type/brick"), (TITLE, "artifact-type/epitaph"))
    assert (made.concepts, made.evidence["artifact-type/epitaph"].origin) == (["artifact-type/epitaph"], TITLE)


@pytest.mark.parametrize(
    ("fields", "value"),
    [
        ({"dates": [YEAR]}, HistoricalDate("正光三年", 522, 522)),
        ({"dates": [YEAR]}, "dynasty/song"),
        ({"concepts": ["carving/original"]}, "carving/recut"),
        ({"contributions": [by("柳公權")]}, by("顏真卿")),
        ({"writings": [Writing("隸書", scripts=("script/clerical",))]}, "script/seal"),
        ({"whereabouts": [found_in("henan")]}, found_in("shandong")),
    ],
)
def test_a_field_wins_and_the_cataloguer_is_told(fields, value):
    made = completed((TITLE, value), **fields)
    assert (made.evidence, codes(made)) == ({}, ["origins-disagree"])


def test_a_year_narrows_the_dynasty_that_a_field_gives():
    made = completed((NOTE, YEAR), dates=[TANG])
    assert (made.dates, filing_date(made.dates), list(made.evidence)) == ([TANG, YEAR], YEAR, [YEAR])


def test_a_dynasty_alone_gives_its_span_until_a_year_is_found():
    assert [(date.start_year, date.end_year) for date in completed((TITLE, "dynasty/tang")).dates] == [(618, 907)]
    assert completed((TITLE, "dynasty/tang"), (NOTE, YEAR)).dates == [YEAR]


def test_where_title_and_note_date_the_stone_differently_neither_is_published():
    made = completed((TITLE, "dynasty/song"), (NOTE, YEAR))
    assert (made.dates, made.dynasty, codes(made)) == ([], None, ["value-in-doubt"] * 2)


def test_a_note_may_give_the_role_or_the_face_that_the_field_lacks():
    author, heading = by("魏徵", "role/author"), Writing("額篆書", "額", ("script/seal",))
    made = completed((NOTE, author), (NOTE, heading), contributions=[by("歐陽詢")], concepts=["script/regular"])
    assert list(made.evidence) == [author, heading]


def test_doubt_is_published_only_once_a_curator_accepts_it():
    claim = NOTE, Claim(by("鍾繇"), "傳鍾繇書", doubtful=True)
    made = completed(claim)
    assert (made.contributions, codes(made)) == ([], ["value-in-doubt"])
    assert completed(claim, policy=ClaimPolicy(accepted={made.claims[0].key: True})).contributions == [by("鍾繇")]


def test_a_rejected_value_does_not_come_back_through_another_origin():
    policy = ClaimPolicy(accepted={"artifact-type/brick": False})
    assert completed((TITLE, "artifact-type/brick"), (NOTE, "artifact-type/brick"), policy=policy).concepts == []


def test_the_keys_of_stored_decisions_stay_as_they_are():
    made = completed((NOTE, YEAR), (NOTE, by("顏真卿")), (NOTE, found_in("henan")), (NOTE, Agent("元楨")))
    assert [claim.key for claim in made.claims] == [
        "date/stone/628",
        "maker/calligrapher/颜真卿",
        "place/unearthed/henan",
        "commemorated/元桢",
    ]


@pytest.mark.parametrize("cells", [{"附注": "原石已佚"}, {"金石所在地": "原石久佚"}, {"金石附注": "原碑毀於火"}])
@pytest.mark.parametrize("recut", [{"版刻": "翻刻"}, {"拓片附注": "此為重刻本"}])
def test_the_loss_of_its_model_is_not_the_loss_of_a_recut(cells, recut):
    assert row(題名="某碑", **cells).losses
    assert not row(題名="某碑", **cells, **recut).losses


def test_a_summary_that_tells_of_a_reproduction_makes_a_facsimile():
    assert row(題名="某碑", 提要="據明拓本影印。").facsimile


def test_a_stone_that_was_recut_twice_is_filed_under_the_later_cutting():
    assert filing_date(row(題名="某碑", 年代="北宋元祐八年重刻；明嘉靖二十四年重刻").dates).start_year == 1545


@pytest.mark.parametrize("suspected", [False, True])
def test_what_a_forgery_says_of_its_own_making_is_in_doubt(suspected):
    forged = NOTE, Claim("carving/forged", "偽刻", suspected)
    made = completed(
        (TITLE, YEAR), (TITLE, by("顏真卿")), (NOTE, found_in("henan")), (TITLE, "artifact-type/epitaph"), forged
    )
    assert set(made.evidence) - {"carving/forged"} == {"artifact-type/epitaph"}


def test_the_titles_dynasty_gives_its_years_where_the_date_field_settles_none():
    made = completed((TITLE, "dynasty/tang"), dates=[HistoricalDate("上元二年", None, None, dynasty="dynasty/tang")])
    filed = filing_date(made.dates)
    assert (filed.start_year, filed.end_year, made.dates[0].text) == (618, 907, "上元二年")


def test_a_plain_year_within_the_span_of_a_recutting_is_its_year():
    song = HistoricalDate("宋重刻", 960, 1279, basis="date-basis/recut")
    assert filing_date([HistoricalDate("993", 993, 993), song]).start_year == 993
    assert filing_date([HistoricalDate("前219", -218, -218), song]) == song


def test_the_material_that_a_note_names_beats_the_one_that_a_title_implies():
    assert completed((TITLE, "material/stone"), (NOTE, "material/brick")).concepts == ["material/brick"]


def test_a_set_phrase_in_a_note_vouches_for_a_rare_surname():
    assert [one.agent.name for one in row(題名="唐某記", 附注="平致遠撰并行書").contributions] == ["平致遠"]


@pytest.mark.parametrize(
    ("cells", "year", "findings"),
    [
        ({"題名": "某碑", "年代": "唐", "附注": "貞觀二年立"}, 628, []),
        ({"題名": "北魏正光三年造像記", "年代": "唐貞觀二年"}, 628, ["origins-disagree"]),
        ({"題名": "隋某君碑", "附注": "唐開元二年立"}, 714, []),
        ({"題名": "北魏正光三年某君墓誌", "附注": "唐開元二年葬"}, None, ["value-in-doubt"]),
    ],
)
def test_the_manuals_table_of_origins_holds(cells, year, findings):
    made = row(**cells)
    filed = filing_date(made.dates)
    assert (filed and filed.start_year, sorted(set(codes(made)))) == (year, findings)


@pytest.mark.parametrize(
    ("rejected", "claimed"),
    [
        ("carving/recut", HistoricalDate("光緒二年重刻", 1876, 1876, basis="date-basis/recut")),
        ("dynasty/tang", YEAR),
        ("maker/author+calligrapher/欧阳询", by("歐陽詢")),
        ("script/regular", Writing("正書，3行", scripts=("script/regular",), lines=3)),
    ],
)
def test_a_rejection_covers_other_words_for_the_same_fact(rejected, claimed):
    assert completed((NOTE, claimed)).evidence
    assert not completed((NOTE, claimed), policy=ClaimPolicy(accepted={rejected: False})).evidence


def test_a_rejected_script_leaves_its_calligrapher():
    share = Contribution(Agent("歐陽詢"), ("role/calligrapher",), script="script/regular")
    assert completed((NOTE, share), policy=ClaimPolicy(accepted={"writing//regular": False})).contributions == [
        by("歐陽詢")
    ]


def test_two_former_keepers_in_one_city_are_both_kept():
    assert len(row(題名="某碑", 金石附注="石曾藏西安碑林博物館。石曾藏西安博物院。").whereabouts) == 2


@pytest.mark.parametrize(("verb", "places"), [("written", 1), ("composed", 0)])
def test_only_what_a_visitor_wrote_on_the_spot_is_placed_there(verb, places):
    summary = f"Verse {verb} by the Kangxi emperor on a visit to Qufu, Shandong."
    assert len(row(題名="某詩", 提要=summary).whereabouts) == places
