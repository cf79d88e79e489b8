import pytest

from scripts.crosswalk_pages import FOLDER, pages
from tapian.chinese.folding import match_key
from tapian.chinese.vocabulary import scheme
from tapian.describe import template_columns
from tapian.describe.codes import TABLES, code_table
from tapian.describe.headers import column_rules
from tapian.describe.marc.records import field_rules
from tapian.model.description import Kind
from tapian.model.elements import Element, Relation, TitleKind
from tests.describe.records import cnmarc, codes, marc21, row, values

FIELD_RULES = [(form, rule) for form in ("cnmarc", "marc21") for rules in field_rules(form).values() for rule in rules]

# The fields that make a record one of a rubbing, or of a book.
SETTINGS = {
    ("cnmarc", True): lambda *lines: cnmarc(*lines),
    ("cnmarc", False): lambda *lines: cnmarc(*lines, leader="nam0"),
    ("marc21", True): lambda *lines: marc21(*lines, "245##$k ", "340##$aink rubbing", "008 " + "#" * 40),
    ("marc21", False): lambda *lines: marc21(*lines),
}


def assert_as_expected(rule, description, empty):
    assert not {"unmapped-field", "unreadable-value"} & set(codes(description))
    if rule.skip:
        assert description == empty
        return
    assert rule.expect
    for path, expected in rule.expect.items():
        found = values(description, path)
        assert found == expected if isinstance(expected, list) else expected in found, (path, found)


@pytest.mark.parametrize(("form", "rule"), FIELD_RULES, ids=[f"{form} {rule.source}" for form, rule in FIELD_RULES])
def test_a_field_rule_gives_what_its_example_expects(form, rule):
    described = SETTINGS[form, "rubbing" in rule.only]
    description = described(*rule.example.splitlines())
    assert description.kind is (Kind.RUBBING if "rubbing" in rule.only else Kind.PUBLICATION)
    assert_as_expected(rule, description, described())


@pytest.mark.parametrize("rule", column_rules(), ids=lambda rule: rule.headers[0])
def test_a_column_rule_gives_what_its_example_expects_under_every_header(rule):
    for header in rule.headers:
        assert_as_expected(rule, row(*rule.beside.items(), (header, rule.example)), row())


def test_no_header_belongs_to_two_rules():
    keys = [key for rule in column_rules() for key in {match_key(header) for header in rule.headers}]
    assert sorted(keys) == sorted(set(keys))


def test_every_element_and_relation_has_a_column():
    reached = {rule.element for rule in column_rules()} | {Relation.PART_OF, Relation.HAS_PART, TitleKind.JOINT_TITLE}
    assert reached >= {*Element, *Relation, *TitleKind}


def test_every_letter_of_the_seven_position_191_is_known(shared):
    lines = (shared / "standards/codes/cnmarc_191_7pos.tsv").read_text(encoding="utf-8").splitlines()[1:]
    listed = [line.split("\t")[:3] for line in lines]
    assert len(listed) >= 90
    assert [code for position, _, code in listed if code not in code_table(f"191 $a/{position} of 7")] == []


def test_the_twelve_position_191_has_only_the_attested_letters():
    known = {name: set(code_table(name)) for name in TABLES if "of 7" not in name and code_table(name)}
    assert known == {"191 $a/3-5": set("bd"), "191 $a/11": set("abcduz")}


def test_the_template_is_read_back_in_either_language():
    columns = template_columns()
    chinese = row(*[(column.chinese, column.example) for column in columns])
    english = row(*[(column.english, column.example) for column in columns])
    assert chinese.title
    assert (chinese.texts, chinese.titles, chinese.links) == (english.texts, english.titles, english.links)
    assert all(scheme(column.scheme).concepts for column in columns if column.scheme)


def test_the_crosswalk_pages_are_up_to_date():
    for name, text in pages().items():
        assert (FOLDER / name).read_text(encoding="utf-8") == text, "run python -m scripts.crosswalk_pages"
