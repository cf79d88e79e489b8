import pytest

from tapian.chinese.calligraphy import parse_calligraphy

COUNTS = {"lines": "L", "characters_per_line": "P", "characters": "C", "ligatures": "合", "repetitions": "重"}


def outline(writing):
    """The part, the concepts, then Lines, characters Per line and Characters; ~ where they are approximate."""
    slugs = [each.partition("/")[2] for each in writing.scripts + writing.features + writing.languages]
    counts = [f"{mark}{getattr(writing, name)}" for name, mark in COUNTS.items() if getattr(writing, name) is not None]
    return " ".join(filter(None, [writing.part, *slugs, *counts, "~" * writing.approximate]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # The examples of the rules
        ("志正书，盖篆书", ["志 regular", "盖 seal"]),
        ("碑正书，额八思巴文", ["碑 regular", "额 phags-pa"]),
        ("志篆書、正書混雜，蓋篆書陽文", ["志 seal regular", "蓋 seal relief"]),
        ("志行書，34 行，行 31 字。志蓋篆書，5 行，行 4 字", ["志 running L34 P31", "志蓋 seal L5 P4"]),
        ("古文、篆書、隸書", ["ancient seal clerical"]),
        (
            "碑陽正書，左行，20 行，行 36 字。碑陰阿拉伯文 44 行。",
            ["碑陽 regular left-to-right L20 P36", "碑陰 arabic L44"],
        ),
        ("金文，25 字，合文 1 字，重文 2 字。", ["bronze C25 合1 重2"]),
        ("隸書，22 行，行 30 餘字不等；額隸書，2 行，行 5 字", ["clerical L22 P30 ~", "額 clerical L2 P5"]),
        ("行書", ["running"]),
        # Other ways of writing them
        ("凡三十六行，每行七十七字", ["L36 P77"]),
        ("上段二十一行，下段十行，共二百二十一字", ["上段 L21", "下段 L10", "C221"]),
        ("碑陽正文二十三行", ["碑陽正文 L23"]),
        ("陰文，正文，右行", ["intaglio normal right-to-left"]),
        ("志正書蓋篆書", ["志 regular", "蓋 seal"]),
        ("正書20行行30字", ["regular L20 P30"]),
        ("20行行書", ["running L20"]),
        ("正書並篆額", ["regular", "額 seal"]),
        ("正書，篆書額，2行", ["regular", "額 seal L2"]),
        ("真、草、隸、篆", ["regular cursive clerical seal"]),
        ("滿文10行，漢文12行", ["manchu L10", "chinese L12"]),
        ("20行，滿行20至25字", ["L20 P25 ~"]),
        ("In clerical script, 22 lines, 30 characters per line", ["clerical L22 P30"]),
    ],
)
def test_each_part_has_its_script_layout_and_counts(text, expected):
    parsed = parse_calligraphy(text)
    assert [outline(writing) for writing in parsed.values] == expected
    assert parsed.findings == ()


@pytest.mark.parametrize(
    ("text", "expected", "unread"),
    [
        ("正書，缺3字", ["regular"], ["缺3字"]),
        ("正書，首行5字", ["regular"], ["首行5字"]),
        ("正書，龕楣2行，行5字", ["regular"], ["龕楣2行", "行5字"]),
        ("正書，龕楣篆書，2行", ["regular"], ["龕楣篆書", "2行"]),
        ("行書，後附蒙古文二行", ["running"], ["後附蒙古文二行"]),
        ("正書，略存隸書遺意，20行", ["regular L20"], ["略存隸書遺意"]),
        ("正書，末有翁方綱隸書跋", ["regular"], ["末有翁方綱隸書跋"]),
        ("篆書，字徑八分", ["seal"], ["字徑八分"]),
        ("行書或草書", [], ["行書或草書"]),
        ("柳公權正書", ["regular"], ["柳公權正書"]),
        ("真草二體", ["regular cursive"], []),
        ("半開12行，行20字", [], ["半開12行", "行20字"]),
        ("非隸書", [], ["非隸書"]),
        ("with a red seal", [], ["with a red seal"]),
    ],
)
def test_words_that_are_not_understood_are_reported_and_give_no_count(text, expected, unread):
    parsed = parse_calligraphy(text)
    assert [outline(writing) for writing in parsed.values] == expected
    assert [finding.value for finding in parsed.findings] == unread


def test_each_writing_keeps_its_own_words():
    writings = parse_calligraphy("志行書，34行，行31字。蓋篆書").values
    assert [writing.text for writing in writings] == ["志行書，34行，行31字", "蓋篆書"]
