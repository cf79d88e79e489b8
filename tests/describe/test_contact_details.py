"""A donor's telephone number and a column of prices stay private, under names that no list has."""

import pytest

from tapian.chinese.internal_remarks import split_internal
from tapian.describe.headers import column_of


@pytest.mark.parametrize(
    ("text", "public"),
    [
        ("剪裱本，26开。捐赠人电话13800000000", "剪裱本，26开。"),
        ("王氏捐贈，聯繫方式：010-0000 0000，有蟲蛀。", "王氏捐贈，有蟲蛀。"),
        ("Gift of the family (tel. +44 20 7946 0000).", "Gift of the family."),
        ("1998年電話徵集，登記號13800000000。", "1998年電話徵集，登記號13800000000。"),
        ("Bought at the hotel 1930-1931.", "Bought at the hotel 1930-1931."),
    ],
)
def test_a_telephone_number_is_taken_out_with_its_clause(text, public):
    assert split_internal(text)[0] == public


def test_a_statement_of_rights_may_say_whom_to_call():
    assert split_internal("複製請電話01000000000", labelled_only=True)[1] == []


@pytest.mark.parametrize("header", ["入藏价（元）", "徵集金額", "收购价格/元", "成交價"])
def test_a_header_that_names_a_price_is_one(header):
    assert column_of(header).element == "price"


@pytest.mark.parametrize("header", ["专家评价", "艺术价值"])
def test_a_header_of_a_judgement_is_no_price(header):
    assert column_of(header) is None
