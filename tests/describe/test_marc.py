import pytest

from tapian.describe import code_table_text, parse_profile
from tapian.model.description import Hierarchy, Kind, Level, Status
from tests.describe.records import cnmarc, codes, links, marc21, values


@pytest.mark.parametrize(
    ("leader", "fields", "kind"),
    [
        ("nam0", ["2001#$a金石錄$b專著"], Kind.PUBLICATION),
        ("nam0", ["2001#$a拓片鑒定入門", "205##$a拓展版", "6060#$a拓片"], Kind.PUBLICATION),
        ("nam0", ["2001#$a金石錄", "205##$a翻刻本"], Kind.PUBLICATION),
        ("nam0", ["2001#$a金石錄", "205##$a影印本"], Kind.PUBLICATION),
        ("nbm0", ["2001#$a越縵堂日記"], Kind.PUBLICATION),
        ("nam0", ["2001#$a石門頌$b拓片"], Kind.RUBBING),
        ("nam0", ["2001#$a石門頌", "205##$a明拓"], Kind.RUBBING),
        ("nam0", ["2001#$a石門頌", "191##$aaaddbua"], Kind.RUBBING),
        ("num0", ["2001#$a石門頌"], Kind.RUBBING),
        ("nem0", ["2001#$a禹跡圖$b拓片"], Kind.RUBBING),
        ("nem0", ["2001#$a北京市地圖"], Kind.PUBLICATION),
        ("oba2", ["2001#$a董美人墓誌跋"], Kind.COLOPHON),
    ],
)
def test_cnmarc_says_what_it_describes(leader, fields, kind):
    assert cnmarc(*fields, leader=leader).kind is kind


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("655#7$aRubbings.$2aat", Kind.RUBBING),
        ("300##$a1 rubbing ;", Kind.RUBBING),
        ("500##$aInk rubbing of a stele.", Kind.RUBBING),
        ("650#0$aRubbings, Chinese$vCatalogs.", Kind.PUBLICATION),
        ("500##$aIncludes reproductions of rubbings.", Kind.PUBLICATION),
        ("300##$a120 p. :$bill., rubbings ;", Kind.PUBLICATION),
    ],
)
def test_a_book_about_rubbings_is_no_rubbing(line, kind):
    assert marc21("24510$aShi men song", line).kind is kind


def test_the_leader_gives_status_level_and_hierarchy():
    description = cnmarc("2001#$a陳介祺藏金文拓本", leader="cuc1")
    assert (description.status, description.level) == (Status.CORRECTED, Level.COLLECTION)
    assert (description.hierarchy, description.compilation) == (Hierarchy.TOP, True)


@pytest.mark.parametrize("described", [lambda f: cnmarc(f, leader="dam0"), lambda f: marc21(f, leader="dam")])
def test_a_deletion_may_hold_only_its_number(described):
    description = described("001 拓 12.")
    assert (description.status, description.identifier, description.findings) == (Status.DELETED, "拓 12.", [])


def test_an_authority_record_is_held_back():
    assert codes(cnmarc("200#0$a趙孟頫", leader="nx  ")) == ["not-bibliographic"]


@pytest.mark.parametrize(
    "fields",
    [
        ["2001#$a重修廟碑$9chong xiu miao bei$f曾鞏撰", "701#0$a曾鞏$9zeng gong$4撰"],
        ["2001#$a重修廟碑$b拓片$9chong xiu miao bei$f曾鞏撰", "701#0$a曾鞏$c(清)$9zeng gong$4撰"],
        ["2001#$a重修廟碑$Achong xiu miao bei$f曾鞏撰$Fzeng gong zhuan", "701#0$a曾鞏$Azeng gong$4撰"],
        ["2001#$Achong xiu miao bei$a重修廟碑$Fzeng gong zhuan$f曾鞏撰", "701#0$Azeng gong$a曾鞏$4撰"],
        ["2001#$6a01$a重修廟碑", "2001#$6a01$7ba$achong xiu miao bei", "701#0$6a02$a曾鞏", "701#0$6a02$7ba$azeng gong"],
        ["2001#$6a01$7ba$achong xiu miao bei", "2001#$6a01$a重修廟碑", "701#0$6a02$7ba$azeng gong", "701#0$6a02$a曾鞏"],
        ["2001#$a重修廟碑", "2001#$7ba$achong xiu miao bei", "701#0$7ba$azeng gong", "701#0$a曾鞏"],
    ],
)
def test_pinyin_is_read_however_it_is_recorded(fields):
    description = cnmarc(*fields)
    assert [(title.text, title.pinyin) for title in description.titles] == [("重修廟碑", "chong xiu miao bei")]
    assert [(one.agent.name, one.agent.pinyin) for one in description.contributions] == [("曾鞏", "zeng gong")]
    assert "unmapped-field" not in codes(description)


def test_a_statement_and_its_headings_name_each_person_once():
    description = cnmarc(
        "2001#$a九成宮醴泉銘$f(唐)魏徵撰$g(唐)歐陽詢正書",
        "701#0$a魏征$c(唐,$f580-643)$3A01$4撰",
        "702#0$a歐陽詢$4書",
        "702#0$a端方$4藏",
    )
    first, second = description.contributions
    assert (first.agent.name, first.agent.life_dates, first.agent.authority_ids) == ("魏徵", "580-643", ("A01",))
    assert (second.agent.dynasty, second.script) == ("dynasty/tang", "script/regular")
    assert values(description, "copy_contributions.agent.name") == ["端方"]


def test_a_name_and_its_880_are_one_person():
    description = marc21("1001#$6880-01$aLuo, Zhenyu,$d1866-1940.", "24510$aX", "8801#$6100-01$a羅振玉,")
    (agent,) = values(description, "contributions.agent")
    assert (agent.name, agent.romanized, agent.life_dates) == ("羅振玉", "Luo, Zhenyu", "1866-1940")


@pytest.mark.parametrize("tag", ["100", "700"])
def test_blanks_around_the_subfields_of_a_marc21_name_are_no_part_of_it(tag):
    description = marc21(f"{tag}1#$a羅振玉, $d1866-1940. $0 https://names.example/7 ", "24510$aX")
    (agent,) = values(description, "contributions.agent")
    assert (agent.life_dates, agent.authority_ids) == ("1866-1940", ("https://names.example/7",))
    assert values(description, "responsibility") == ["羅振玉"]


def test_each_subfield_gets_only_its_own_880_value():
    description = marc21(
        "24510$6880-01$aJin shi lu :$bsan shi juan.",
        "2463#$6880-02$aZhao shi jin shi lu",
        "2463#$6880-03$aSong ben jin shi lu",
        "8803#$6246-03$a宋本金石錄",
        "8803#$6246-02$a趙氏金石錄",
        "88010$6245-01$a金石錄 :$b三十卷.",
    )
    assert {title.text: title.pinyin for title in description.titles} == {
        "金石錄": "jin shi lu",
        "三十卷": "san shi juan",
        "趙氏金石錄": "zhao shi jin shi lu",
        "宋本金石錄": "song ben jin shi lu",
    }


def test_a_japanese_880_is_not_chinese_and_has_no_pinyin():
    fixed = "008 020115s1900####ja############000#0#jpn#d"
    description = marc21(fixed, "24510$6880-01$aTago hi", "88010$6245-01$a多胡碑")
    assert description.han_language == "ja"
    assert [(title.text, title.pinyin, title.language) for title in description.titles] == [
        ("多胡碑", "", ""),
        ("Tago hi", "", "ja-latn"),
    ]


def test_wade_giles_is_kept_but_not_as_pinyin():
    description = marc21("24510$6880-01$aShih men sung", "88010$6245-01$a石門頌")
    assert values(description, "titles.pinyin") == ["", ""]
    assert values(description, "parallel_title") == ["Shih men sung"]


def test_an_880_without_a_partner_is_read_as_its_field():
    assert values(marc21("24510$aX", "880##$6500-00$a附目錄"), "note") == ["附目錄"]


def test_the_imprint_of_a_facsimile_is_not_the_date_of_its_stone():
    description = cnmarc("2001#$a某寺碑", "205##$a珂羅版影印本", "210##$a上海$c有正書局$d民國五年")
    assert (description.facsimile, description.dates, description.whereabouts) == (True, [], [])
    assert values(description, "publication_dates.start_year") == [1916]


def test_prices_private_notes_and_local_fields_stay_out_of_the_texts():
    description = cnmarc(
        "010##$dCNY77",
        "310##$a1957年購於中國書店，購價：人民幣77元",
        "317##$a張仁蠡藏拓。購價77元",
        "300##$a購價：77元",
        "316##$a有蟲蛀，購價77元",
        "318##$a托裱$p工費77元",
        "345##$a中國書店$d77元",
        "8564#$uhttps://example.org/a$x77",
        "999##$a77$177",
    )
    assert "77" not in repr((description.texts, description.web_resources, description.copy_contributions))
    assert len([value for value in description.private if "77" in value.text]) == 10
    unmapped = [finding for finding in description.findings if finding.problem.code == "unmapped-field"]
    assert [(finding.field, finding.value) for finding in unmapped] == [("999 $a", "77"), ("999 $1", "77")]


def test_a_series_and_its_link_are_one_link():
    description = cnmarc("2001#$a始平公造像", "2252#$a龍門二十品$v3", "410#0$1001TP9$12001$a龙门二十品")
    assert links(description) == [("part_of", "龍門二十品", "TP9")]
    assert values(description, "links.position") == [3]


@pytest.mark.parametrize(("leader", "relation"), [("oua2", "part_of"), ("num1", "has_part"), ("num ", "part_of")])
def test_462_and_463_point_down_only_from_the_top(leader, relation):
    assert links(cnmarc("463#1$0TP9$t某帖", leader=leader)) == [(relation, "某帖", "TP9")]


def test_a_list_of_parts_and_its_links_are_merged_in_order():
    description = cnmarc(
        "3271#$a卷1/1 薦季直表$a卷1/2 快雪帖",
        "464#1$1001TP9$12001#$a快雪帖",
        "464#1$1001TP10$12001#$a袁生帖",
        leader="num1",
    )
    assert [(link.title, link.identifier, link.position) for link in description.links] == [
        ("薦季直表", "", 1),
        ("快雪帖", "TP9", 2),
        ("袁生帖", "TP10", 3),
    ]


def test_namesakes_with_different_numbers_stay_two_links():
    assert len(cnmarc("464#1$0A$t造像記", "464#1$0B$t造像記").links) == 2


def test_a_note_says_which_relation_a_482_stands_for():
    description = cnmarc("311##$a與《張大年題記》合拓", "482#1$1001TP9$12001#$a張大年題記")
    assert links(description) == [("rubbed_with", "張大年題記", "TP9")]


def test_a_joint_title_makes_links_only_with_evidence():
    title = "2001#$a妙義造像記$f[佚名]撰$c侯三娘造像記"
    assert cnmarc(title, leader="nuc0").links == []
    description = cnmarc(title, "307##$a兩造像記合拓一紙", leader="nuc0")
    assert links(description) == [("rubbed_with", "侯三娘造像記", "")]
    assert not description.compilation


def test_a_link_that_names_nothing_is_reported():
    assert codes(cnmarc("461#0$v3")) == ["empty-link"]


def test_coordinates_out_of_range_give_no_box():
    description = cnmarc("1231#$de1906000$ee1220000$fn0420000$gn0181500")
    assert (description.bounding_boxes, codes(description)) == ([], ["malformed-code"])


def unknown_codes(description):
    return [(one.field, one.value, one.detail) for one in description.findings if one.problem.code == "unknown-code"]


def test_the_long_191_decodes_known_letters_and_reports_the_rest_with_the_words_of_the_record():
    description = cnmarc("191##$a##xbd#qr###b", "300##$a書體：金文；金石材質：銅")
    assert description.concepts_of("artifact-type") == ["artifact-type/ritual-object", "artifact-type/food-vessel"]
    assert description.concepts_of("ink") == ["ink/vermilion"]
    assert unknown_codes(description) == [
        ("191 $a/2", "x", "銅"),
        ("191 $a/6-7", "q", "金文"),
        ("191 $a/6-7", "r", "金文"),
    ]
    assert values(description, "private.text") == ["  xbd qr   b"]


@pytest.mark.parametrize(
    ("value", "types", "findings"),
    [
        ("aadcc", ["artifact-type/epitaph"], set()),
        ("aadcc|a", ["artifact-type/epitaph"], set()),
        ("aadi##a", ["artifact-type/picture"], {"assumed-191-layout"}),
        ("aadcq#a", ["artifact-type/epitaph"], {"unknown-code", "assumed-191-layout"}),
        ("aadcbua", ["artifact-type/epitaph"], set()),
        ("aadb", [], {"doubtful-191-layout"}),
        ("aabbd", [], {"doubtful-191-layout"}),
        ("aaxbd#q", ["artifact-type/ritual-object", "artifact-type/food-vessel"], {"unknown-code"}),
        ("aadb###c", ["artifact-type/ritual-object"], {"unknown-code"}),
        ("aadb##c", [], {"doubtful-191-layout"}),
        ("aadb########z", [], {"malformed-code"}),
    ],
)
def test_the_layouts_of_191_are_told_apart_with_blanks_trimmed(value, types, findings):
    description = cnmarc(f"191##$a{value}")
    assert (description.concepts_of("artifact-type"), set(codes(description))) == (types, findings)


def test_a_191_that_contradicts_the_words_is_not_decoded_unless_a_profile_settles_it():
    fields = ("191##$aaabbd#a", "300##$a書體：金文")
    assert codes(cnmarc(*fields)) == ["doubtful-191-layout"]
    assert len(cnmarc(*fields, profile=parse_profile("layout_191 = 12", "p")).concepts_of("artifact-type")) == 2


@pytest.mark.parametrize("words", ["2001#$a董才人墓誌", "300##$a金石類型：墓誌", "300##$a書體：隸書"])
def test_a_short_191_is_decoded_where_the_words_confirm_it(words):
    description = cnmarc("191##$aaadcb", words)
    assert (description.concepts_of("artifact-type"), codes(description)) == (["artifact-type/epitaph"], [])


def test_a_filled_in_code_table_decodes_what_was_unknown(overlay):
    fields = ("191##$a######q#####", '195##$a唐"', "300##$a書體：隸書")
    blank = code_table_text(unknown_codes(cnmarc(*fields)))
    with overlay("mapping/codes/ours.toml", blank):
        assert codes(cnmarc(*fields)) == ["unknown-code"] * 2
    with overlay("mapping/codes/ours.toml", blank.replace('"q" = ""', '"q" = "八分"')):
        assert cnmarc(fields[0]).concepts_of("script") == ["script/clerical"]


def test_a_link_in_pinyin_is_the_series_in_characters():
    description = cnmarc("2252#$a龍門二十品$9long men er shi pin", "461#0$0TP9$tLongmen ershi pin")
    assert links(description) == [("part_of", "龍門二十品", "TP9")]


def test_310_gives_both_the_mounting_and_the_acquisition():
    description = cnmarc("310##$a經折裝；1997年杜毓淦贈")
    assert (description.concepts_of("mounting"), values(description, "acquisition")) == (
        ["mounting/accordion"],
        ["1997年杜毓淦贈"],
    )


def test_a_relator_code_gives_a_role_but_is_not_shown():
    description = cnmarc("701#1$aAsimov$b, Isaac$4070")
    assert values(description, "responsibility") == ["Asimov, Isaac"]
    assert [(one.roles, one.role_text) for one in description.contributions] == [(("role/author",), "")]


def test_455_names_the_model_of_a_recut_unless_the_copy_is_a_facsimile():
    fields = ("205##$a翻刻", "455#1$0TP9$t嶧山刻石")
    assert (links(cnmarc(*fields)), cnmarc(*fields).facsimile) == ([("recut_from", "嶧山刻石", "TP9")], False)
    assert links(cnmarc(*fields, "205##$a影印本")) == [("facsimile_of", "嶧山刻石", "TP9")]


def test_colophons_do_not_make_a_rubbing_a_compilation():
    assert not cnmarc("464#1$0A$t張廷濟跋", "464#1$0B$t翁方綱跋", leader="num1").compilation


def test_the_dynasty_is_found_in_either_subfield():
    (agent,) = values(cnmarc("701#0$a懷仁$c(釋,$f唐)$4集字"), "contributions.agent")
    assert (agent.dynasty, agent.note) == ("dynasty/tang", "唐釋")


def test_a_bracket_over_several_subfields_is_closed_in_each():
    description = marc21("24510$aX$h[rubbing]", "260##$a[China :$bs.n.,$c185]")
    assert (values(description, "imprint"), values(description, "date")) == (["[China] : s.n."], ["[185]"])


def test_the_deletion_of_a_rubbing_is_not_taken_for_marc21_holdings():
    assert marc21("001 TP9", leader="dum").findings == []
    assert codes(marc21("001 H9", "004 TP9", leader="dum"))[0] == "not-bibliographic"


def test_repeated_notes_make_the_one_text_that_the_rules_allow():
    description = cnmarc("306##$a偽刻。", "306##$a兩面刻", "306##$a石已佚", "321##$a山右 15/1", "321##$a北圖 40/11")
    assert description.texts == {"artifact_note": ["偽刻。兩面刻。石已佚"], "citations": ["山右 15/1；北圖 40/11"]}
