"""Whatever a record holds, it is described, and no parser fails on it."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tapian.describe import describe
from tapian.describe.headers import column_rules
from tapian.describe.marc.records import field_rules
from tapian.model.source import Field, MarcRecord, Row
from tapian.rdf.emit import emit
from tests.describe.records import codes

RULES = [rule for form in ("cnmarc", "marc21") for rules in field_rules(form).values() for rule in rules]
HEADERS = [rule.headers[0] for rule in column_rules()]
PIECES = [
    *(rule.example for rule in column_rules()),
    *(f"{header}：" for header in HEADERS),
    *"（）()[]《》“”：；，。、/·-. \n\x00²①",
    *("880-01", "245-01", "100-01", "a01", "ba", "001", "2001 ", "aadb", "e1003000", "c0221", "9" * 30, "Li, Bo,"),
]
TEXTS = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=4).map("".join)
FIELDS = st.builds(
    Field,
    st.sampled_from(sorted({rule.tag for rule in RULES} | {"880", "999", ""})),
    st.text(" 0123", max_size=2),
    st.lists(st.tuples(st.sampled_from([*"aaabcdefghitv0134679AF", "", "中"]), TEXTS), max_size=5).map(tuple),
    TEXTS,
)
LEADERS = st.sampled_from(["", "00000num1", "00000oba2", "00000dam0", "00000nam a2200000 i 4500"])
MARC = st.builds(MarcRecord, LEADERS, st.lists(FIELDS, max_size=8).map(tuple))
ROWS = st.builds(Row, st.lists(st.tuples(st.sampled_from(HEADERS) | TEXTS, TEXTS), max_size=8).map(tuple))


@settings(max_examples=300)
@given(MARC | ROWS)
def test_no_record_raises(record):
    description = describe(record)
    assert "unreadable-value" not in codes(description), description.findings
    assert all(text for texts in description.texts.values() for text in texts)
    assert emit(description).fragments
