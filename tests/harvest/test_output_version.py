from tests.harvest import golden

ADVICE = "raise OUTPUT_VERSION, run python -m tests.harvest.golden, read the difference, and delete the old folder"


def test_the_output_of_this_version_has_not_changed():
    expected = {file.name: file.read_text(encoding="utf-8") for file in golden.EXPECTED.glob("*")}
    assert {name: content.decode() for name, content in golden.outputs().items()} == expected, ADVICE
