import pytest

from tapian import Site, TapianError
from tapian.pipeline import store_building
from tests.building import row, sheet, statements

pytestmark = pytest.mark.usefixtures("few_definitions")

ROWS = [row(f"R{number}", f"張{name}墓誌", 责任者="王敞書") for number, name in enumerate("甲乙丙丁")]


def test_a_store_that_is_loaded_in_many_parts_is_the_same_as_in_one(tmp_path, monkeypatch):
    whole, in_parts = Site.create(tmp_path / "whole"), Site.create(tmp_path / "parts")
    whole.import_files(sheet(tmp_path, *ROWS))
    monkeypatch.setattr(store_building, "_TRIPLES_PER_LOAD", 10)
    in_parts.import_files(sheet(tmp_path, *ROWS))
    assert len(statements(whole)) > 100
    assert statements(in_parts) == statements(whole)


@pytest.mark.parametrize("failing", [1, 2, 9])
def test_nothing_is_published_if_any_part_fails_to_load(empty_site, publish, monkeypatch, failing):
    load, parts = store_building._load, []

    def load_until_full(store, triples):
        parts.append(triples)
        if len(parts) == failing:
            raise OSError("No space left on device")
        load(store, triples)

    monkeypatch.setattr(store_building, "_TRIPLES_PER_LOAD", 10)
    monkeypatch.setattr(store_building, "_load", load_until_full)
    with pytest.raises(TapianError, match="No space left"):
        publish(*ROWS)
    assert not empty_site.is_published()
