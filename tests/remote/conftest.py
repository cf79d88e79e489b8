import os

import pytest

from tests.building import row
from tests.remote.stores import OXIGRAPH, gate_before, http, oxigraph


@pytest.fixture(autouse=True)
def no_secrets(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("TAPIAN_PUSH_", "TAPIAN_QUERY_"))]:
        monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def oxigraph_server(tmp_path_factory):
    if not OXIGRAPH:
        pytest.skip("needs the Oxigraph server: pip install oxigraph")
    with oxigraph(tmp_path_factory.mktemp("oxigraph")) as address:
        yield address


@pytest.fixture
def store(oxigraph_server):
    http.post(f"{oxigraph_server}/update", data={"update": "DROP ALL"}).raise_for_status()
    return oxigraph_server


@pytest.fixture
def gate(store):
    with gate_before(store) as server:
        yield server


@pytest.fixture
def site(empty_site, publish, few_definitions):
    """Three records, in releases without the vocabularies' many statements, so that each push is quick."""
    publish(
        row("A", "多寶塔碑", 责任者="（唐）顏真卿書", 金石年代="唐天寶十一年"),
        row("B", "曹全碑", 金石年代="東漢中平二年"),
        row("C", "張遷碑"),
    )
    return empty_site
