import pytest

from tapian.model.spreadsheet_text import csv_cell


# The first six begin with the characters that OWASP's page on CSV injection lists.
@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@A1", "\t1", "\r1", " =1", "\u3000=1", "＝1", "\n=1", "-"])
def test_a_text_that_could_run_as_a_formula_gets_an_apostrophe(text):
    assert csv_cell(text) == "'" + text


@pytest.mark.parametrize("text", ["", "曹全碑", "300×100cm+40×30cm", "D304-2", "a=b", "-218", "-0.5"])
def test_any_other_text_is_left_as_it_is(text):
    assert csv_cell(text) == text
