"""What the output models make of fixed statements. `python -m tests.harvest.golden` writes a new version's files."""

from pathlib import Path

import pyoxigraph as ox

from tapian.harvest.models import dublin_core
from tapian.harvest.models.visible import HarvestGraph
from tapian.harvest.profiles import PROFILES
from tapian.site.settings import Settings
from tapian.site.staleness import OUTPUT_VERSION

BASE = "http://localhost:8000/"
STATEMENTS = Path(__file__).with_name("golden") / "statements.ttl"
EXPECTED = STATEMENTS.with_name(f"version-{OUTPUT_VERSION}")
SETTINGS = Settings(
    institution="示例圖書館", licence="https://example.org/licence", image_rights="https://example.org/rights"
)


def outputs():
    store = ox.Store()
    store.load(path=STATEMENTS)
    graph = HarvestGraph(store, BASE)
    resources = [graph.resource(uri) for uri in sorted({quad.subject.value for quad in store})]
    found = {
        f"{name}.txt": b"".join(
            model.write(one, SETTINGS, model.suffixes[0]) + b"\n" for one in resources if one.kind in model.kinds
        )
        for name, model in PROFILES.items()
    }
    items = [one for one in resources if one.kind in PROFILES["dc"].kinds]
    return found | {"oai_dc.txt": "".join(dublin_core.xml(item, SETTINGS) for item in items).encode()}


if __name__ == "__main__":
    EXPECTED.mkdir()  # fails for a version that has its files: those never change
    for name, content in outputs().items():
        (EXPECTED / name).write_bytes(content)
