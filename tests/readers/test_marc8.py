"""The corners of MARC-8."""

import pytest

from tapian.readers import marc8


# From the Library of Congress's codetables.xml.
@pytest.mark.parametrize(("code", "number"), [("217559", 0x212C4), ("222A34", 0x2251B), ("223339", 0x22C4D)])
def test_the_ideographs_of_extension_b_are_not_replaced_by_a_geta_mark(code, number):
    assert marc8.decode(b"\x1b$1" + bytes.fromhex(code)) == chr(number)


@pytest.mark.parametrize("escape", [b"\x1b$)1", b"\x1b$-1"])
def test_east_asian_characters_may_stand_in_the_upper_half(escape):
    assert marc8.decode(escape + b"a\xa1\xb0\xaeb") == "a丕b"  # 21302E


@pytest.mark.parametrize(
    ("shifted", "character"), [(b"\x1b)Q\x88\xc0\x89", "ґ"), (b"\x1b$)1\x88\xa1\xb0\xae\x89", "丕")]
)
def test_non_sorting_marks_are_read_whichever_set_is_in_the_upper_half(shifted, character):
    assert marc8.decode(shifted) == f"\x98{character}\x9c"
