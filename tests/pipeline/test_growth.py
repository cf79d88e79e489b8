"""Work is counted in calls of Python functions, which a busy machine does not change."""

import cProfile
import gzip
import pstats
import random
from functools import partial

import pytest

from benchmarks import growth
from tapian import Site, TapianError
from tapian.describe import describe, is_header
from tapian.matching import crowds, stones
from tapian.model.source import Row
from tapian.readers import read
from tapian.release.reading import STORE
from tests import building
from tests.building import ask, codes, related, row, sheet, statements

pytestmark = pytest.mark.usefixtures("few_definitions")

RELATIONS = ["合刻", "附刻", "合裱", "丛编", "子目", "翻刻底本", "翻刻为", "影印底本", "影印为", "相关拓片"]


def calls(work, within=("",)):
    profile = cProfile.Profile()
    profile.runcall(work)
    counted = pstats.Stats(profile).stats.items()
    return sum(count for (file, _, _), (_, count, *_) in counted if any(part in file for part in within))


@pytest.mark.parametrize(
    "name",
    [
        "造像記, related to 造像記",
        "造像記 of 400 years, facsimile of 造像記",
        "千字文, which lists 千字文",
        "曹全碑, recut as 曹全碑",
        "one title and year, each with a 首題 of its own",
        "one shelfmark, bound with it",
    ],
)
@pytest.mark.slow
def test_the_work_across_records_grows_as_the_rows_do(name, tmp_path, monkeypatch):
    monkeypatch.setattr(growth, "ROWS", 12)
    monkeypatch.setattr(crowds, "MOST_KINDS", 10)
    monkeypatch.setattr(stones, "_MOST_ACCOUNTS", 10)
    across_records = ("tapian/matching", "tapian/storage", "tapian/search", "tapian/rdf/resource")
    small, large = (
        calls(partial(growth.CASES[name], Site.create(tmp_path / str(scale)), scale), across_records)
        for scale in (1, 10)
    )
    assert large <= growth.MOST_GROWTH * small


@pytest.mark.parametrize("seed", range(4))
def test_a_crowd_gives_the_links_that_comparing_every_record_gives(seed, tmp_path, monkeypatch):
    pick = random.Random(seed).choice
    titles, marks = ["造像記", "張大年題記", "曹全碑"], [f"D{n}" for n in [0] * 20 + [*range(20)]]
    records = [
        row(
            f"R{n}",
            pick(titles),
            年代=pick(["", "", "東漢中平二年"]),
            典藏号=pick(marks),
            馆藏信息=pick(["甲館"] * 9 + ["乙館"]),
            **{pick(RELATIONS[seed::2]): pick([*titles, "D0", f"R{pick(range(90))}"]) for _ in range(pick([0, 1, 2]))},
        )
        for n in range(90)
    ]
    monkeypatch.setattr(crowds, "MOST_KINDS", len(records))
    outcomes = []
    for few in (2, len(records)):
        monkeypatch.setattr(crowds, "FEW", few)
        site = Site.create(tmp_path / str(few))
        outcomes.append((codes(site.import_files(sheet(tmp_path, *records))), statements(site)))
    assert outcomes[0] == outcomes[1]


def test_among_too_many_kinds_only_a_record_that_links_back_is_chosen_in_any_order(tmp_path, monkeypatch):
    monkeypatch.setattr(crowds, "MOST_KINDS", 5)
    crowd = [row(f"C{n}", "張大年題記", 年代=f"{600 + n}年") for n in range(12)]
    crowd[7]["影印为"] = "A"
    askers = [row("A", "甲碑", 影印底本="張大年題記"), row("B", "乙碑", 影印底本="張大年題記")]
    at_once, by_steps = Site.create(tmp_path / "one"), Site.create(tmp_path / "other")
    report = at_once.import_files(sheet(tmp_path, *crowd, *askers))
    for part in (askers, crowd[:1], crowd[1:10], crowd[10:]):
        by_steps.import_files(sheet(tmp_path, *part))
    assert [one.key for one in report.remarks() if one.finding.problem.code == "target-ambiguous"] == ["B"]
    assert ask(at_once, "[ tp:facsimileOf/tp:record/dcterms:identifier ?model ]") == ["C7"]
    assert statements(at_once) == statements(by_steps)


def test_a_whole_is_found_among_many_parts_that_bear_its_title(empty_site, publish):
    publish(row("W", "某氏叢帖"), *(row(f"P{n}", "某氏叢帖", 丛编="某氏叢帖") for n in range(30)))
    assert ask(empty_site, "[ tp:partOf/tp:record/dcterms:identifier ?whole ]") == ["W"] * 30
    assert len(related(empty_site, "tp:hasPart")) == 30


def test_too_many_accounts_leave_a_famous_stone_one_and_any_other_unmerged(empty_site, publish, monkeypatch):
    monkeypatch.setattr(stones, "_MOST_ACCOUNTS", 2)
    famous = [row(f"F{n}", "曹全碑", 首题=f"君諱全字景完{n}") for n in range(3)]
    others = [
        row(f"O{n}", "張大年墓誌", 年代="唐貞觀二年", 首题=f"大唐故處士清河張君{'之墓誌'[n]}銘文") for n in range(3)
    ]
    publish(*famous, *others[:2])
    assert building.stones(empty_site) == [["F0", "F1", "F2"], ["O0", "O1"]]
    publish(others[2])
    assert building.stones(empty_site) == [["F0", "F1", "F2"], ["O0"], ["O1"], ["O2"]]


@pytest.mark.parametrize(
    ("before", "blank", "after", "number"),
    [
        ("id,title\n1,甲碑\n", "\n", "2,乙碑\n", 3),
        ("id,title\n1,甲碑\n", " ,\u3000\r\n", ",乙碑\n", 3),
        ("id\ttitle\n1\t甲碑\n", '""\t" "\n', '""\t"乙碑"\n', 3),
        ("001 1\n200 1#$a甲碑\n", " \n", "001 2\n200 1#$a乙碑\n", None),
    ],
)
def test_blank_lines_are_passed_over_in_runs_and_still_counted(before, blank, after, number, tmp_path):
    file, count, readings = tmp_path / "blank.gz", 300_000, []
    file.write_bytes(gzip.compress((before + blank * count + after).encode()))
    assert calls(lambda: readings.extend(read(file, is_header=is_header)), ["tapian/readers"]) < count / 20
    assert "乙碑" in str(readings[-1].record)
    assert [one.location.number for one in readings][1:] == [number + count if number else 2]


def test_a_row_of_thousands_of_values_is_refused_by_its_number(tmp_path):
    wide = sheet(tmp_path, row("R", "某碑", **{f"欄{n}": "值" for n in range(2_000)}))
    with pytest.raises(TapianError, match="row 2 has more than the limit of 2,000 values"):
        list(read(wide, is_header=is_header))


@pytest.mark.parametrize("cells", [[("责任者", ""), ("责任方式", ""), ("责任方式", "")], [("时代", "唐")]])
def test_columns_that_complete_each_other_cost_by_their_number(cells):
    describe(Row((("题名", "某碑"), *cells)))
    small, large = (calls(partial(describe, Row((("题名", "某碑"), *cells * count)))) for count in (50, 500))
    assert large <= growth.MOST_GROWTH * small


def test_a_release_does_not_carry_the_messages_of_earlier_ones(empty_site, publish):
    for number in range(4):
        publish(row("R", "某碑", 典藏号=f"D{number}"))
    with empty_site.release() as release:
        assert list((release.folder / STORE).glob("LOG.old*")) == []
    assert ask(empty_site, "[ tp:shelfmark ?mark ]") == ["D3"]
