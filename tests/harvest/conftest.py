import csv

import pytest
from fastapi.testclient import TestClient

from tapian import Site
from tapian.definitions import BUILT_IN
from tapian.web import create_app
from tests.building import sheet
from tests.harvest.conformance import Conformance
from tests.harvest.sites import SETTINGS
from tests.sizes import spread


@pytest.fixture(scope="session")
def conformance(shared):
    return Conformance(shared / "conformance")


@pytest.fixture(scope="session")
def examples(tmp_path_factory):
    site = Site.create(tmp_path_factory.mktemp("examples"), **SETTINGS)
    site.import_files(BUILT_IN / "examples/catalogue.csv")
    return site


@pytest.fixture(scope="session")
def colbase(tmp_path_factory, shared):
    site = Site.create(tmp_path_factory.mktemp("colbase"), **SETTINGS)
    with (shared / "data/catalogues/colbase.csv").open(encoding="utf-8-sig", newline="") as file:
        site.import_files(sheet(tmp_path_factory.mktemp("rows"), *spread(list(csv.DictReader(file)), 110)))
    return site


@pytest.fixture(params=["examples", "colbase"])
def catalogue(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def client(examples):
    with TestClient(create_app(examples)) as found:
        yield found


@pytest.fixture
def empty_site(tmp_path, origins):
    """With every setting that aggregators need."""
    return Site.create(tmp_path / "site", read_from=origins, **SETTINGS)
