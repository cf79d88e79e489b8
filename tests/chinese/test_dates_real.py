"""The rates that benchmarks/dates.py prints, held to their floors."""

from benchmarks import dates


def test_days_agree_with_an_independent_calendar(shared):
    assert dates.gold_dates(shared / "data").share("exact") >= 0.995
    assert dates.gold_examples(shared / "data").misses == []


def test_reign_years_agree_with_the_years_that_their_cataloguers_state(shared):
    result = dates.stated_years(shared / "data")
    assert result.share("right", "among the candidates") >= 0.97
    assert result.share("wrong") <= 0.003


def test_a_twelfth_century_catalogue_gets_its_years_in_order_of_time(shared):
    assert dates.jinshilu(shared / "data").share("in order") >= 0.95
