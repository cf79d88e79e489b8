import io
import json
from argparse import Namespace

import pytest

from tapian.cli.date import run
from tapian.errors import TapianError


def feed(monkeypatch, data):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))


def test_json_answers_each_line_of_input_in_order(monkeypatch, capsys):
    feed(monkeypatch, "\ufeff北魏孝昌二年正月十八日立\r\n\n唐上元二年\n康熙六十二年\n".encode())
    assert run(Namespace(text=[], json=True)) == 0
    answers = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [answer["status"] for answer in answers] == ["ok", "unparsed", "ambiguous", "impossible"]
    assert answers[0]["text"] == "北魏孝昌二年正月十八日立"
    expected = {
        "start_year": 526,
        "end_jdn": 1913225,
        "era": "era/northern-wei-xiaochang",
        "basis": "date-basis/erected",
    }
    assert expected.items() <= answers[0]["dates"][0].items()
    assert [date["start_year"] for date in answers[2]["candidates"]] == [675, 761]
    assert answers[3]["warnings"][0]["code"] == "date-no-such-year"


def test_plain_output_shows_days_candidates_and_advice(capsys):
    run(Namespace(text=["北魏孝昌二年正月十八日", "唐上元二年"], json=False))
    output = capsys.readouterr().out
    for part in ("526-02-15", "Northern Wei", "? 675", "? 761", "Add the dynasty"):
        assert part in output


def test_input_in_another_encoding_is_refused_in_one_line(monkeypatch):
    feed(monkeypatch, "開元二年\n".encode("gb18030"))
    with pytest.raises(TapianError, match="standard input is not utf-8"):
        run(Namespace(text=[], json=True))
