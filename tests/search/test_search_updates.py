"""An index that has followed updates answers as one that is built afresh."""

import random
import shutil

import pytest

from tapian import Site
from tapian.model.elements import facets
from tapian.search import Query, Sort, csv_chunks, indexing, overview, phrases, search
from tests.building import rubbing

TEXTS = ("", "碑", "曹全碑", "張遷", "王敞", "wang chang", "yan zhen qing", "合陽", "洛陽", "甲", "漢")
STONE = "210$d東漢中平二年十月"
CHOICES = (
    [STONE, STONE, "210$a陝西合陽$d東漢中平二年十月", "210$a陕西合阳$d東漢中平二年十月", "210$a洛陽$d唐貞觀五年", ""],
    ["", "701$a王敞$4立", "701$a顏真卿$c(唐)$4書", "701$a颜真卿$c(唐)$4書"],
    ["", "330$a顏真卿過洛陽", "300$a合刻：張遷碑", "300$a丛编：漢碑集拓"],
    ["", "905$a甲圖書館$s1", "905$a甲图书馆$s2", "905$a乙圖書館$s3"],
)


def answers(site):
    with site.release() as release:
        queries = [Query(text, sort=sort) for text in TEXTS for sort in Sort]
        for query in queries:
            if not query.text and query.sort is Sort.RELEVANCE and len(query.filters) < 2:
                shown = search(release, query).facets
                values = [(facet, one) for facet in facets() for top in shown[facet] for one in (top, *top.children)]
                queries += [query.toggled(facet, one.value) for facet, one in values if not one.selected]
        return [search(release, query) for query in queries], overview(release), [*csv_chunks(release, Query())]


def afresh(site, folder):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    shutil.copy(site.folder / "catalogue.sqlite", folder)
    copy = Site(folder)
    copy.rebuild()
    return answers(copy)


@pytest.mark.parametrize("seed", [0])
def test_any_history_gives_the_answers_of_a_fresh_index_in_the_same_order(
    empty_site, publish, tmp_path, monkeypatch, seed
):
    monkeypatch.setattr(indexing, "_BATCH", 3)
    monkeypatch.setattr(phrases, "_LARGE", 1)
    chance = random.Random(seed)
    for step in range(8):
        publish(
            *[
                rubbing(
                    number,
                    chance.choice(["曹全碑", "曹全碑", "張遷碑", "漢碑集拓"]),
                    *filter(None, map(chance.choice, CHOICES)),
                    status=chance.choice("nnnd") if step else "n",
                )
                for number in chance.sample("ABCDEFGH", 4)
            ]
        )
        if step == 5:
            empty_site.rollback()
        if step % 2:
            # The fresh index keeps no answers, so those that the updated one keeps are checked against FTS5.
            with monkeypatch.context() as patch:
                patch.setattr(phrases, "_LARGE", 1000)
                assert answers(empty_site) == afresh(empty_site, tmp_path / "copy")
    with empty_site.release() as release:
        assert release.index.execute("SELECT 1 FROM search_match").fetchone()


def test_a_rubbing_follows_the_names_that_another_record_gives_its_stone(empty_site, publish, tmp_path):
    publish(
        rubbing("A", "曹全碑", STONE),
        rubbing("B", "曹全碑", "210$a陕西合阳$d東漢中平二年十月"),
    )
    publish(rubbing("C", "別碑", "210$a陝西合陽"))
    with empty_site.release() as release:
        hits = search(release, Query("曹全 合陽")).hits
    assert [hit.places for hit in hits] == [hits[0].places] * 2
    assert hits[0].places[0].endswith("合陽")
    assert answers(empty_site) == afresh(empty_site, tmp_path / "copy")


def test_what_is_corrected_or_deleted_is_no_longer_found_but_in_the_release_that_had_it(empty_site, publish):
    publish(rubbing("A", "曹全碑"), rubbing("B", "張遷碑"))
    with empty_site.release() as before:
        publish(rubbing("A", "乙瑛碑"), rubbing("B", "張遷碑", status="d"), yes=True)
        with empty_site.release() as after:
            totals = [[search(one, Query(text)).total for text in ("曹", "張", "瑛")] for one in (before, after)]
    assert totals == [[1, 1, 0], [0, 0, 1]]
