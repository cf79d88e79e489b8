"""Import paths that the manual of a release taught."""

import importlib

import pytest

TAUGHT = {
    "tapian.authority.linking": "match",
    "tapian.authority.register": "add_authority",
    "tapian.catalogue.search": "Query search overview csv_chunks",
    "tapian.chinese.dates": "parse_dates",
    "tapian.chinese.folding": "fold match_key",
    "tapian.chinese.pinyin": "pinyin normalize_pinyin pinyin_key syllables",
    "tapian.web": "create_app",
}


@pytest.mark.parametrize("path", TAUGHT)
def test_it_still_imports(path):
    module = importlib.import_module(path)
    assert all(callable(getattr(module, name)) for name in TAUGHT[path].split())
