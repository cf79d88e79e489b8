"""The tutorial shows what its commands print today, and what it says of the site is so."""

import pytest

from scripts.derive_tutorial import PAGES, followed
from tapian import Site
from tests.building import statements, stones


@pytest.mark.parametrize("language", PAGES)
@pytest.mark.slow
def test_the_tutorial_can_be_followed(language, tmp_path):
    page = PAGES[language].read_text(encoding="utf-8")
    assert followed(language, tmp_path) == page, "run python -m scripts.derive_tutorial"
    assert (tmp_path / "examples/tutorial/han.rq").read_text(encoding="utf-8") in page
    site = Site(tmp_path / "my-site")
    assert [group for group in stones(site) if group[1:]] == [["例016", "例018"], ["例041", "例042"]]
    assert not any("800元" in statement for statement in statements(site))
