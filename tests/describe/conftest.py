import pytest

from tapian import definitions


@pytest.fixture
def overlay(tmp_path):
    """Gives a site one definition file, for the length of a `with` block."""

    def using(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return definitions.using(definitions.overlay_in(tmp_path))

    return using
