import gc
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tapian import Site
from tapian.pipeline import store_building
from tests.building import OWN_WORDS, marc, sheet
from tests.sizes import FULL

SHARED = Path(__file__).resolve().parents[2] / "shared"
WITHOUT_SHARED = "needs the real data and conformance files in ../shared"
FEW_DEFINITIONS = (
    b'<https://w3id.org/tapian/vocab/dynasty/tang> <http://www.w3.org/2000/01/rdf-schema#label> "Tang" .\n'
)

# Whatever the machine's locale, here and in every process that a test starts.
os.environ["TAPIAN_LANG"] = "en"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and other bodies' schemas that may lie beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip(WITHOUT_SHARED)
    return SHARED


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    return _failed_if_wrongly_skipped(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    report = yield
    return _failed_if_wrongly_skipped(report)


def _failed_if_wrongly_skipped(report):
    """The full run can install all that a test needs, but for the folder beside the checkout."""
    if report.skipped and FULL and (SHARED.is_dir() or WITHOUT_SHARED not in str(report.longrepr)):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def _keep_signal_handler():
    """`tapian serve` sets its own, and tests run it in this process too."""
    handler = signal.getsignal(signal.SIGTERM)
    yield
    signal.signal(signal.SIGTERM, handler)


@pytest.fixture(autouse=True)
def _collect_only_new_objects():
    """The tables of all earlier tests stay in memory, and a server collects garbage whenever it closes a release."""
    yield
    gc.collect()
    gc.freeze()


@pytest.fixture
def few_definitions(monkeypatch):
    """Releases without the vocabularies' statements, whose loading is most of the cost of a small import."""
    monkeypatch.setattr(store_building, "definition_triples", lambda: FEW_DEFINITIONS)


@pytest.fixture
def origins():
    """A test of what records say by themselves overrides this with `OWN_WORDS`, and may then use famous titles."""
    return [*OWN_WORDS, "register"]


@pytest.fixture
def empty_site(tmp_path, origins):
    return Site.create(tmp_path / "site", read_from=origins)


@pytest.fixture
def publish(empty_site, tmp_path):
    """Imports rows (dicts) or CNMARC records (bytes) into `empty_site`, and returns the report."""

    def run(*records, **options):
        write = sheet if isinstance(records[0], dict) else marc
        return empty_site.import_files(write(tmp_path, *records), **options)

    return run
