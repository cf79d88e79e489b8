"""The habits of library systems and of Windows, from the file to its description."""

import pytest

from tapian.describe import describe, is_header
from tapian.model.description import Kind, Status
from tapian.model.source import Field
from tests import building
from tests.describe import records as described
from tests.describe.records import cnmarc, marc21, row, values
from tests.readers import formats
from tests.readers.samples import codes, readings, records, rubbing

LEADER = "00000nam0 2200000   450 "


def one(data, **options):
    """The description of a file's only record, and the codes of all findings."""
    found = readings(data, is_header=is_header, **options)
    (record,) = records(found)
    made = describe(record)
    return made, codes(found) + described.codes(made)


def iso2709(*fields):
    """A record of fields such as b"2001 $a...", whose bytes no writer may alter."""
    bodies = [field[3:].replace(b"$", b"\x1f") + b"\x1e" for field in fields]
    directory = b"".join(
        field[:3] + b"%04d%05d" % (len(bodies[at]), len(b"".join(bodies[:at]))) for at, field in enumerate(fields)
    )
    base, body = 25 + len(directory), b"".join(bodies)
    return b"%05dnam0 22%05d   450 " % (base + len(body) + 1, base) + directory + b"\x1e" + body + b"\x1d"


@pytest.mark.parametrize(
    "data",
    [
        iso2709(b"-01/books/7", b"001A1", "2001 $a甲碑$b拓片".encode()),
        f"{LEADER}\n-01/books/7\n001A1\n2001 ǂa甲碑ǂb拓片\n",
        f"  |   | {LEADER.replace(' ', '_')}¶\n-- | -- | --\n-1 |   | /books/7¶\n"
        "1 |   | A1¶\n200 | 1_ | ‡a甲碑 ‡b拓片¶\n",
    ],
    ids=["iso2709", "worksheet", "table-with-short-tags"],
)
def test_dp2s_field_of_origin_is_reported_as_unmapped(data):
    made, findings = one(data)
    assert (made.identifier, made.title, findings) == ("A1", "甲碑", ["unmapped-field"])


@pytest.mark.parametrize(
    ("lines", "findings"),
    [
        ("701 0ǂa{cr:NLC}王某ǂ4书", []),
        ("701 0{cr:NLC}ǂa王某ǂ4书", []),
        ("701 0ǂa{cr:NLC}王某ǂa{cr:CALIS}王氏某ǂ4书", ["other-rules"]),
        ("701 0ǂ*NLCǂa王某\n701 0ǂ*CALISǂa王氏某", ["other-rules"]),
    ],
)
def test_dp2s_marks_of_rules_are_no_part_of_a_name(lines, findings):
    made, found = one(f"{LEADER}\n001A1\n2001 ǂa甲碑ǂb拓片\n{lines.replace('王某', '王明')}\n")
    assert (values(made, "contributions.agent.name"), found) == (["王明"], findings)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("{esc}{dollar}1!0d{esc}(B", "人"),
        ("{esc}$1!0d{esc}(B St{grave}ele", "人 Stèle"),
        ("{Lstrok}{acute}od{acute}z {eacute}t{eacute} {unknown}", "Łódź été {unknown}"),
    ],
)
def test_marcedits_names_become_characters(text, title):
    made, findings = one(f"=LDR  00000nkm  2200000 a 4500\n=001  A1\n=245  10$a{text}$h[rubbing]\n")
    assert (made.title, findings) == (title, [])


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("&#x20BB7;田碑", "𠮷田碑"),
        ("&#134071;田碑", "𠮷田碑"),
        ("&#xD800;&#x110000;&#60;碑", "&#xD800;&#x110000;&#60;碑"),
    ],
)
def test_a_numeric_reference_is_its_character(text, title):
    assert one(iso2709(b"001A1", f"2001 $a{text}$b拓片".encode()))[0].title == title
    assert one(f"編號,題名\nA1,{text}\n")[0].title == title


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("DEL   L $$aY", Status.DELETED),
        ("STA   L $$aDELETED", Status.DELETED),
        ("STA   L $$aSUPPRESSED", Status.DELETED),
        ("STA   L $$aPROVISIONAL", Status.NEW),
    ],
)
def test_alephs_status_may_withdraw_a_record(line, status):
    lines = ["001   L A1", "2001  L $$a甲碑$$b拓片", line]
    made, findings = one("".join(f"000000007 {text}\n" for text in lines))
    assert (made.status, findings) == (status, ["withdrawn-at-source"] * (status is Status.DELETED))


@pytest.mark.usefixtures("few_definitions")
def test_a_record_that_aleph_suppresses_later_is_removed(publish):
    publish(formats.iso2709([rubbing("A1", "甲碑")]))
    assert publish(formats.iso2709([rubbing("A1", "甲碑", Field("STA", "  ", (("a", "SUPPRESSED"),)))])).deleted == 1


def test_cmarc_gives_its_romanization_dynasty_and_holdings():
    made = cnmarc("2001#$a甲碑$rjia bei", "204##$a拓片", "700#1$s唐$a王$b明$4書", "805##$a某館$d794$e12", leader="nam0")
    found = [values(made, path) for path in ("titles.pinyin", "contributions.agent.dynasty", "shelfmark")]
    assert (made.kind, found, made.findings) == (Kind.RUBBING, [["jia bei"], ["dynasty/tang"], ["794/12"]], [])


def test_wade_giles_in_cmarc_is_not_taken_for_pinyin():
    made = cnmarc("2001#$a甲碑$rChia pei")
    assert (values(made, "parallel_title"), any(values(made, "titles.pinyin"))) == (["Chia pei"], False)


@pytest.mark.parametrize("general", [b"0103", b"50  "])
@pytest.mark.parametrize("encoding", [None, "ISO-5426"])
def test_iso_5426_is_not_read_as_chinese(general, encoding):
    coded = b"100  $a20240101u        km y0frey" + general + b"    ba"
    data = iso2709(b"001A1", coded, b"2001 $a\x88Le \x89d\xc2ecret fran\xd0cais, \xfauvre grav\xc2ee$bestampage")
    assert one(data, encoding=encoding)[0].title == "Le décret français, œuvre gravée"


def test_iso_5426_without_an_accent_is_known_by_field_100():
    data = iso2709(b"001A1", b"100  $a20240101u        km y0frey0103    ba", b"2001 $a\x88Les \x89s\xfaurs$bestampage")
    assert one(data)[0].title == "Les sœurs"


@pytest.mark.parametrize(
    ("title", "misread_as"),
    [("石碑", "cp1252"), ("Stèle gravée", "latin-1"), ("王君墓誌", "latin-1"), ("墓誌", "gb18030")],
)
def test_text_that_was_encoded_twice_is_reported_with_what_it_was(title, misread_as):
    text = title.encode().decode(misread_as)
    for data in (f"id,title,note\nA1,{text},某縣出土\n", iso2709(b"001A1", f"2001 $a{text}$b拓片".encode())):
        (found,) = readings(data)
        assert [one.detail for one in found.findings if one.problem.code == "lost-characters"] == [title]


@pytest.mark.parametrize("title", ["«\xa0été\xa0»", "CAFÉ’S", "20×30°", "鐘銘", "Ângelo"])
def test_sound_text_is_not_reported_as_encoded_twice(title):
    assert codes(readings(f"\ufeffid,title\nA1,{title}\n")) == []


@pytest.mark.parametrize(
    ("code_page", "code", "named", "text", "findings"),
    [
        ("cp950", b"\xfa\x40", None, "𠕇", ["hkscs-assumed"]),
        ("cp950", b"\xfa\x40", "big5hkscs", "𠕇", []),
        ("cp950", b"\xfa\x40\xfe\xfe", "cp950", "\ue000\ue310", []),
        ("cp950", b"\x8e\x40\xc8\xfe", "big5", "\ue311\uf848", []),
        ("cp950", b"\x81\x40", None, "\ueeb8", []),
        ("gbk", b"\x805", None, "€5", []),
        ("gbk", b"\x80", "gbk", "€", []),
    ],
)
def test_the_codes_that_windows_adds_are_read(code_page, code, named, text, findings):
    data = "編號,題名,備註\nA1,李@墓誌,原石在河南省出土\n".encode(code_page).replace(b"@", code)
    made, found = one(data, encoding=named)
    assert (made.title, found) == (f"李{text}墓誌", findings)


@pytest.mark.parametrize("invisible", ["\u200b", "\u200d", "\u2060", "\u202c"])
def test_an_invisible_character_is_named_and_left_out(invisible):
    made, findings = one(f"編號,題名,年代\nA1,甲碑,唐貞{invisible}觀六年\n")
    assert (values(made, "dates.start_year"), findings) == ([632], ["invisible-characters"])
    assert made.findings[0].detail == f"U+{ord(invisible):04X}"


def test_a_joiner_in_manchu_and_a_records_key_stay_as_written():
    made = row(标识符="A\u200b1", 题名="ᠠ\u200dᠨ")
    assert (made.identifier, made.title) == ("A\u200b1", "ᠠ\u200dᠨ")


@pytest.mark.parametrize("name", ["王⿰山卯", "李⿱⿰木木心之", "王⿲彳山亍"])
def test_a_described_character_is_part_of_a_name(name):
    assert values(row(题名="甲碑", 责任者=f"唐{name}撰并書"), "contributions.agent.name") == [name]
    assert values(row(题名="甲碑", 志主=name), "commemorated.name") == [name]
    assert values(row(题名=f"{name}墓誌"), "commemorated.name") == [name]


@pytest.mark.usefixtures("few_definitions")
def test_described_characters_tell_titles_apart(publish, empty_site):
    titles = ["王⿰山卯墓誌", "王⿱山卯墓誌", "王⿰山卯墓誌"]
    same = {"责任者": "李邕書", "年代": "唐開元十年三月", "出土地": "河南洛陽"}
    publish(*(building.row(f"A{number}", title, **same) for number, title in enumerate(titles)))
    assert building.stones(empty_site) == [["A0", "A2"], ["A1"]]


def test_an_english_role_stands_apart_from_a_chinese_name():
    made, _ = one("=LDR  00000nkm  2200000 a 4500\n=100  1\\$a歐陽詢,$ecalligrapher.\n=245  10$a甲碑$h[rubbing]\n")
    assert values(made, "responsibility") == ["歐陽詢, calligrapher"]


@pytest.mark.parametrize(
    ("leader", "lines", "result"),
    [
        ("nam0", ["305##$a據原石拓印"], "rubbing"),
        ("nam0", ["305##$a翻刻本，民國間拓"], "rubbing"),
        ("nem0", ["330##$a此圖為石刻拓片"], "rubbing"),
        ("nam", ["520##$aThis rubbing was taken from a stele."], "rubbing"),
        ("nem", ["520##$aEngraved in 1136. Ink rubbing on paper."], "rubbing"),
        ("nem", ["260##$bA museum", "650#0$aRubbings, Chinese."], "reported"),
        ("nam", ["520##$aMap taken as a rubbing from a stone."], "reported"),
        ("nem0", ["300##$a石刻地圖"], "reported"),
        ("nam0", ["305##$a據清拓影印"], "book"),
        ("nam0", ["330##$a本書收錄歷代拓片"], "book"),
        ("nam0", ["330##$a記述邊疆之開拓"], "book"),
        ("nam", ["300##$a200 p.", "650#0$aRubbings, Chinese."], "book"),
    ],
)
def test_a_record_that_speaks_of_a_rubbing_is_not_silently_a_book(leader, lines, result):
    make, title = (cnmarc, "2001#$a某圖") if len(leader) == 4 else (marc21, "24500$aMou tu")
    made = make(title, *lines, leader=leader)
    reported = "may-be-rubbing" in described.codes(made)
    assert ("rubbing" if made.kind is Kind.RUBBING else "reported" if reported else "book") == result
