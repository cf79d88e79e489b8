import pytest

from tapian.model.values import Origin
from tests.describe.records import cnmarc, marc21, row, values

TITLE = "2001#$a某刻"


@pytest.mark.parametrize(
    ("line", "path", "expected"),
    [
        ("300##$a隶书，20行，行45字", "writings.lines", [20]),
        ("305##$a北宋拓本，首行未损", "impression_dates.start_year", [960]),
        ("306##$a1930年洛阳出土，现藏开封博物馆", "whereabouts.stay", ["unearthed", "kept"]),
        ("306##$a唐开元11年(723)10月立", "dates.start_year", [723]),
        ("306##$a系伪刻。", "concepts.carving", ["carving/forged"]),
        ("307##$a仅拓碑阴", "concepts.face", ["face/reverse"]),
        ("314##$a颜真卿书", "contributions.agent.name", ["颜真卿"]),
        ("316##$a端方旧藏", "copy_contributions.agent.name", ["端方"]),
        ("324##$a据明拓本影印", "impression_dates.start_year", [1368]),
        ("330##$a此碑立于唐开元十一年", "dates.start_year", [723]),
        ("330##$a维大唐，开元十一年立", "dates.start_year", []),
    ],
)
def test_the_notes_of_cnmarc_are_read(line, path, expected):
    assert values(cnmarc(TITLE, line), path) == expected


def test_a_chinese_note_in_marc_21_is_read():
    made = marc21("24510$aMou ke", "500##$a隸書", "500##$a明拓本", leader="nkm")
    assert values(made, "writings.scripts") == ["script/clerical"]
    assert values(made, "impression_dates.start_year") == [1368]


def test_makers_in_a_note_have_evidence_and_are_no_statement_of_responsibility():
    made = row(題名="某刻", 附注="韓愈撰，柳公權書")
    assert values(made, "responsibility") == []
    assert [(one.agent.name, made.evidence[one].origin) for one in made.contributions] == [
        ("韓愈", Origin.NOTE),
        ("柳公權", Origin.NOTE),
    ]


def test_a_note_that_states_a_reproduction_makes_a_facsimile():
    assert row(題名="某刻", 附注="據明拓本影印").facsimile
    assert not row(題名="某刻", 附注="有影印本行世").facsimile


def test_the_sentence_after_a_labelled_title_is_a_note_again():
    made = row(題名="某刻", 附注="額題：某某之碑。1930年洛陽出土")
    assert (values(made, "head_title"), values(made, "note")) == (["某某之碑"], ["1930年洛陽出土"])
