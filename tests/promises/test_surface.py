"""A program written against a release keeps working in every later one."""

import pytest

import tapian
from scripts.derive_interface_pages import PAGES, PYTHON_API
from tests.promises.surface import example_site, minted, promised, surface


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    site = example_site(tmp_path_factory.mktemp("surface"))
    return surface(site) | minted(site)


def test_nothing_that_was_promised_is_gone(today):
    assert sorted(promised() - today) == []


def test_whatever_is_new_has_been_promised(today):
    assert sorted(today - promised()) == [], "run python -m tests.promises.surface"


def test_the_package_exports_the_documented_api():
    assert sorted(tapian.__all__) == sorted(PYTHON_API)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_reference_pages_are_current(page):
    assert page.read_text(encoding="utf-8") == PAGES[page](), "run python -m scripts.derive_interface_pages"
