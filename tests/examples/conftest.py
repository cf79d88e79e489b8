import pytest

from tapian import Site
from tests.examples.answers import EXAMPLES


@pytest.fixture(scope="package")
def example_site(tmp_path_factory):
    """The spreadsheet, published under a base URI that no query can have counted on."""
    site = Site.create(tmp_path_factory.mktemp("examples") / "site", base_uri="https://rubbings.example.org/data/")
    site.import_files(EXAMPLES / "catalogue.csv")
    return site
