import random

import pytest

from tests.describe.records import codes, marc21, row, values


@pytest.mark.parametrize(
    ("header", "text", "path", "expected"),
    [
        ("年代", "Northern Song, 3rd year of Yuanyou", "dates.start_year", [1088]),
        ("年代", "Ming Wanli 10 nian", "dates.dynasty", ["dynasty/ming"]),
        ("年代", "2nd c. BC", "dates.start_year", [-199]),
        ("年代", "西漢 206-8 B.C.", "dates.end_year", [-7]),
        ("年代", "Ming dynasty (rubbing)", "dates", []),
        ("年代", "ca. 1880", "dates.start_year", [1880]),
        ("年代", "Sui dynasty; donor Li Ren (d. 640)", "dates.dynasty", ["dynasty/sui"]),
        ("年代", "Original: 744, rubbing: 1920", "impression_dates.start_year", [1920]),
        ("年代", "Purchased 1961", "dates", []),
        ("所在地", "probably Shanxi", "whereabouts", []),
        ("朝代", "Liao", "dates.dynasty", ["dynasty/liao"]),
        ("版本", "Song dynasty rubbing", "impression_dates.dynasty", ["dynasty/song"]),
        ("版本", "later recarving", "concepts.carving", ["carving/recut"]),
        ("所在地", "Ch'ü-fu, Shantung", "whereabouts.place.name", ["Ch'ü-fu"]),
        ("所在地", "Paris", "whereabouts.place.name", ["Paris"]),
        ("金石类型", "mu zhi", "concepts.artifact-type", ["artifact-type/epitaph"]),
        ("金石类型", "Votive inscription", "concepts.artifact-type", ["artifact-type/image-dedication"]),
        ("责任者", "Calligraphy by Mi Fu (1051-1107)", "contributions.agent.life_dates", ["1051-1107"]),
        ("责任者", "Su Shi, author and calligrapher", "contributions.roles", ["role/author", "role/calligrapher"]),
        ("责任者", "(Tang) Li Yong zhuan bing shu", "contributions.agent.name", ["Li Yong"]),
        ("责任者", "Yan Shu", "contributions.roles", []),
        ("责任者", "attributed to Li Si", "contributions", []),
        ("责任者", "Chinese", "contributions", []),
    ],
)
def test_a_cell_in_latin_letters_is_read(header, text, path, expected):
    assert values(row(("题名", "某"), (header, text)), path) == expected


def test_a_romanised_statement_gives_the_headings_their_roles():
    description = marc21(
        "1001#$6880-01$aChu, Suiliang.",
        "8801#$6100-01$a褚遂良.",
        "24510$aMeng fa shi bei$h[rubbing] /$cCen Wenben zhuan ; Chu Suiliang shu.",
    )
    shares = [(one.agent.name, one.roles) for one in description.contributions]
    assert shares == [("Cen Wenben", ("role/author",)), ("褚遂良", ("role/calligrapher",))]


def test_a_name_in_a_note_is_the_person_of_the_heading():
    description = marc21("1001#$aChu, Suiliang.", "24510$aX$h[rubbing]", "500##$aCalligraphy by Chu Suiliang.")
    assert set(values(description, "contributions.agent.name")) == {"Chu, Suiliang"}


def test_the_sentence_after_a_labelled_value_is_a_note_again():
    description = marc21("24510$aX$h[rubbing]", "500##$aDate of rubbing: Qing dynasty. Stele now in Kaifeng, Henan.")
    assert (values(description, "whereabouts.place.name"), codes(description)) == (["Kaifeng"], [])


def test_no_cell_makes_a_parser_fail():
    words = ["Tang", "shu", "by", "Li Si", "(", ")", "[", "]", ";", ",", "B.C.", "5th", "唐", "221", "-", "deng", "İ"]
    chance = random.Random(7)
    for _ in range(300):
        text = " ".join(chance.choices(words, k=chance.randint(1, 7)))
        cells = [(header, text) for header in ("年代", "责任者", "版本", "所在地", "书体", "金石类型")]
        assert "unreadable-value" not in codes(row(*cells)) + codes(marc21("245##$hrubbing", f"260##$c{text}")), text
