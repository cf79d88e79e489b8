import csv
import shutil

import pytest

from tapian import Site
from tapian.authority.added import add_authority
from tapian.authority.linking import match, remove_authority
from tapian.cli import main
from tests.building import OWN_WORDS, ask, row, rubbing

pytestmark = pytest.mark.usefixtures("few_definitions")

PERSONS = """id,name,aliases,dynasty,born,died
1,顏真卿,顏魯公,唐,709,784
2,李邕,李北海,唐,678,747
3,李邕,,唐,684,727
"""
PAGODA = row("A", "多寶塔碑", 责任者="顔真卿書", 金石年代="唐天寶十一年")
GENERAL = row("B", "雲麾將軍碑", 责任者="李邕書", 金石年代="唐開元八年")


@pytest.fixture
def origins():
    return OWN_WORDS


def links(site):
    return ask(site, "[ rdfs:label ?a ; tp:match/tp:matchedTo ?b ]")


@pytest.fixture
def add(empty_site, tmp_path):
    def run(content=PERSONS, name="people", licence="CC0"):
        (tmp_path / "authority.csv").write_text(content, encoding="utf-8")
        template = f"https://example.org/{name}/{{id}}"
        add_authority(empty_site, name, tmp_path / "authority.csv", uri_template=template, licence=licence)

    return run


@pytest.fixture
def site(empty_site, publish, add):
    publish(PAGODA, GENERAL)
    add()
    match(empty_site)
    return empty_site


@pytest.fixture
def review(empty_site, tmp_path):
    """Gives the rows of the review sheet by the last part of B's URI, after filling in and importing any verdicts."""

    def run(**verdicts):
        file, flags = tmp_path / "review.csv", ["--site", str(empty_site.folder)]
        assert main(["review", "export", str(file), *flags]) == 0
        with file.open(encoding="utf-8-sig", newline="") as lines:
            rows = {"n" + row["URI of B 乙的URI"].rpartition("/")[2]: row for row in csv.DictReader(lines)}
        if verdicts:
            with file.open("w", encoding="utf-8", newline="") as lines:
                writer = csv.DictWriter(lines, list(next(iter(rows.values()))))
                writer.writeheader()
                writer.writerows(rows[key] | {"Decision 决定": verdict} for key, verdict in verdicts.items())
            assert main(["review", "import", str(file), *flags]) == 0
        return rows

    return run


YAN = ("顔真卿", "https://example.org/people/1")


def test_a_link_is_published_with_its_provenance_and_survives_a_new_import(site, publish):
    publish(PAGODA | {"附注": "corrected"}, GENERAL, replace=True)
    pattern = (
        "[ skos:exactMatch ?a ; tp:match [ rdfs:label ?b ; tp:decidedBy ?c ; tp:score ?d ; tp:authorityLicence ?e ] ]"
    )
    assert ask(site, pattern) == [(YAN[1], "people", "tapian match", "100", "CC0")]


def test_a_second_match_changes_nothing(site):
    before = (site.folder / "catalogue.sqlite").read_bytes()
    outcome = match(site)
    assert (outcome.added, outcome.withdrawn, len(site.releases())) == (0, 0, 2)
    assert (site.folder / "catalogue.sqlite").read_bytes() == before


def test_namesakes_go_to_review_and_the_curators_choice_closes_the_question(site, review):
    rows = review(n2="same")
    assert [rows[key]["Against 不符之处"] for key in ("n2", "n3")] == [
        "a namesake is possible too 另有同名者未能排除"
    ] * 2
    assert rows["n2"]["About B 乙的情况"] == "唐 · 678–747 · 李北海"
    assert "n3" not in review()
    match(site)
    assert links(site) == [("李邕", "https://example.org/people/2"), YAN]
    assert ask(site, "[ tp:decidedBy ?by ; tp:authorityLicence 'CC0' ]") == ["curator", "tapian match"]
    assert "n3" not in review()


@pytest.mark.parametrize(("verdict", "state"), [("different", "decided: different"), ("undo", "suggested")])
def test_the_matcher_never_restores_a_link_that_a_curator_took_away(site, review, verdict, state):
    review(n1=verdict)
    match(site)
    assert links(site) == []
    assert review()["n1"]["State 状态"].startswith(state)


def test_a_refusal_follows_a_person_whose_record_is_corrected(site, review, publish):
    review(n1="different")
    publish(PAGODA | {"责任者": "顔真卿（709-784）書"})
    match(site)
    assert links(site) == []


def test_a_curators_link_follows_a_person_whose_record_is_corrected(site, review, publish):
    review(n2="same")
    publish(GENERAL | {"责任者": "李邕（678-747）書"})
    match(site)
    assert ask(site, "[ tp:lifeDates [] ; tp:match/tp:decidedBy ?by ]") == ["curator"]
    review(n2="undo")
    match(site)
    assert links(site) == [YAN]


def test_a_link_is_withdrawn_when_a_rival_appears_and_returns_when_it_goes(site, add):
    add(PERSONS + "4,顏真卿,,唐,,\n")
    assert (match(site).withdrawn, links(site)) == (1, [])
    add()
    assert (match(site).added, links(site)) == (1, [YAN])


def test_a_new_licence_reaches_the_links(site, add):
    add(licence="CC BY")
    outcome = match(site)
    assert (outcome.added, outcome.withdrawn, ask(site, "[ tp:authorityLicence ?l ]")) == (0, 0, ["CC BY"])


def test_a_rollback_is_no_ruling(site):
    site.rollback()
    assert links(site) == []
    match(site)
    assert links(site) == [YAN]


def test_a_site_restored_without_its_authorities_keeps_its_links(site):
    shutil.rmtree(site.folder / "authorities")
    match(site)
    assert links(site) == [YAN]


def test_removing_an_authority_withdraws_the_matchers_links_but_not_a_curators(site, review):
    review(n2="same")
    remove_authority(site, "people")
    assert links(site) == [("李邕", "https://example.org/people/2")]


def test_two_agents_linked_to_one_record_are_suggested_as_one_person(site, publish, review):
    publish(row("C", "勤禮碑", 责任者="顏魯公書", 金石年代="唐大曆十四年"))
    match(site)
    group = [row for row in review().values() if "linked to one authority record" in row["For 相符之处"]]
    assert sorted(row["A 甲"] for row in group) == ["顏魯公", "顔真卿"]


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("701$a李邕$33", ["https://example.org/people/3"]),
        ("701$a李泰和$3(People)2", ["https://example.org/people/2"]),
        ("701$a李泰和$3https://example.org/elsewhere/9", ["https://example.org/elsewhere/9"]),
        ("711$a蘇州府$3(people)7", ["https://example.org/people/7"]),
        ("701$a柳公權$31", []),  # another file's number, by its name
        ("701$a柳公權$3(other)1", []),
    ],
)
def test_an_authority_number_links_directly_if_it_is_this_authoritys(empty_site, publish, add, field, expected):
    publish(rubbing("A", "某碑", field))
    add()
    match(empty_site)
    assert ask(empty_site, "[ tp:matchedTo ?uri ; tp:decidedBy 'authority number in the record' ]") == expected
    assert len(links(empty_site)) == len(expected)


def test_places_are_linked(empty_site, publish, add):
    publish(row("A", "孔宙碑", 出土地点="山東曲阜"))
    add("id,name,parent\n1,山東省,\n2,曲阜市,1\n", "places")
    match(empty_site)
    assert links(empty_site) == [("山東", "https://example.org/places/1"), ("曲阜", "https://example.org/places/2")]


def test_the_commands_add_list_match_and_remove(empty_site, publish, tmp_path, capfd):
    def run(*arguments):
        return main([*map(str, arguments), "--site", str(empty_site.folder)]), *capfd.readouterr()

    publish(PAGODA, GENERAL)
    (file := tmp_path / "a.csv").write_text(PERSONS, encoding="utf-8")
    assert run("authority", "add", "x", file, "--uri-template", "https://example.org/{id}", "--licence", "CC0")[0] == 0
    assert run("authority", "list")[1] == "x\t3 persons\ttable\ta.csv\tCC0\n"
    assert "x: 1 linked, 1 for review, 0 without a candidate." in run("match")[2]
    assert "withdrew 1 automatic link" in run("authority", "remove", "x")[2]
    assert run("authority", "remove", "x")[0] == 2


@pytest.mark.slow
def test_the_calligraphers_of_the_jinshilu_link_to_dila(shared, tmp_path):
    site = Site.create(tmp_path / "site")
    site.import_files(shared / "data/catalogues/jinshilu.csv")
    add_authority(site, "dila", shared / "data/authorities/dila_persons.tsv", uri_template="https://example.org/{id}")
    match(site)
    found = {name: uri.rpartition("/")[2] for name, uri in links(site)}
    assert [found[name] for name in ("顏真卿", "褚遂良", "歐陽詢", "太宗")] == [
        "A004865",
        "A009046",
        "A006169",
        "A002414",
    ]
    assert found.get("李邕", "A007761") == "A007761"
