from pathlib import Path

import pytest

from tapian import Site
from tests.web.visitor import visiting

EXAMPLES = Path(__file__).parents[2] / "examples" / "catalogue.mrc"


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    """The example catalogue, as a site that no test changes."""
    site = Site.create(tmp_path_factory.mktemp("examples") / "site")
    site.import_files(EXAMPLES)
    return site


@pytest.fixture(scope="session")
def visitor_of_examples(examples):
    with visiting(examples) as visitor:
        yield visitor


@pytest.fixture
def visitor(visitor_of_examples):
    visitor_of_examples.client.cookies.clear()
    return visitor_of_examples
