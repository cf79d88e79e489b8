import re
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapian.chinese.folding import fold
from tapian.chinese.numerals import NUMBER, read_integer, read_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("35.8", "35.8"),
        ("３５．８", "35.8"),
        ("三十一點九", "31.9"),
        ("零点五", "0.5"),
        ("十", "10"),
        ("廿八", "28"),
        ("卅", "30"),
        ("二三", "23"),
        ("一九〇八", "1908"),
        ("一千零五", "1005"),
        ("一百一十二", "112"),
        ("壹佰貳拾", "120"),
        ("兩萬三千", "23000"),
    ],
)
def test_numbers_are_read_in_every_way_of_writing_them(text, value):
    assert read_number(text) == Decimal(value)
    assert re.fullmatch(NUMBER, fold(text))


@pytest.mark.parametrize("text", ["", "年", "三四十", "十十", "十百", "一百五", "三十x", "²", "1.2.3", "一万万"])
def test_what_is_not_one_plain_number_gives_none(text):
    assert read_number(text) is None


def test_a_fraction_is_no_integer():
    assert (read_integer("三点五"), read_integer("三十五")) == (None, 35)


@given(st.integers(1, 99))
def test_every_number_below_a_hundred_is_read_back(number):
    tens, units = divmod(number, 10)
    digits = ["", *"一二三四五六七八九"]
    assert read_integer((f"{digits[tens]}十" if tens else "") + digits[units]) == number
