import pytest

from tapian import definitions
from tapian.chinese.responsibility import (
    concerns_copy,
    contribution_from_parts,
    is_responsibility,
    parse_responsibility,
)
from tapian.chinese.vocabulary import lineage, scheme
from tapian.model.values import Agent, Contribution

AUTHOR, CALLIGRAPHER, ENGRAVER, SPONSOR = "role/author", "role/calligrapher", "role/engraver", "role/sponsor"


def shares(text):
    """Each contribution as `name:role+role/script`, with `-` for an unknown name."""
    return " ".join(
        f"{found.agent.name if found.agent else '-'}:{'+'.join(role[5:] for role in found.roles)}"
        + (found.script or "").removeprefix("script")
        for found in parse_responsibility(text).values
    )


def only(parsed):
    (contribution,) = parsed.values
    return contribution


def people(text):
    return [found.agent.name for found in parse_responsibility(text).values if found.agent]


def codes(parsed):
    return [finding.problem.code for finding in parsed.findings]


def test_the_rules_example_gives_two_people_with_their_notes_and_dynasty():
    parsed = parse_responsibility("（清高宗）弘曆撰並書；（清釋）章武刻")
    assert parsed.values == (
        Contribution(Agent("弘曆", dynasty="dynasty/qing", note="清高宗"), (AUTHOR, CALLIGRAPHER), "撰並書"),
        Contribution(Agent("章武", dynasty="dynasty/qing", note="清釋"), (ENGRAVER,), "刻"),
    )
    assert not parsed.findings


@pytest.mark.parametrize(
    ("note", "name", "role", "dynasty", "roles"),
    [
        ("清高宗", "弘曆", "撰並書", "qing", (AUTHOR, CALLIGRAPHER)),
        ("清釋", "章武", "刻", "qing", (ENGRAVER,)),
        ("漢", "王升", "撰", "han", (AUTHOR,)),
        ("元", "趙孟頫", "撰並書", "yuan", (AUTHOR, CALLIGRAPHER)),
        ("清", "黃錫彤", "重摹", "qing", ("role/tracer",)),
    ],
)
def test_the_rules_records_read_alike_in_parts_and_as_a_statement(note, name, role, dynasty, roles):
    expected = Contribution(Agent(name, dynasty=f"dynasty/{dynasty}", note=note), roles, role)
    assert only(contribution_from_parts(name, note, role)) == expected
    assert only(parse_responsibility(f"（{note}）{name}{role}")) == expected


@pytest.mark.parametrize(
    ("family", "words"),
    [
        (AUTHOR, "撰 撰并书 编 辑 述 纂 编纂 撰集 注 译 绘 篆刻"),
        (CALLIGRAPHER, "书 写 书额 篆额 书盖 篆盖 书并篆额 书并篆盖 摹 集字"),
        (ENGRAVER, "刻 刊 镌"),
        (SPONSOR, "造 立"),
    ],
)
def test_every_role_word_of_the_rules_is_in_its_family(family, words):
    for word in words.split():
        for parsed in (parse_responsibility(f"（清）黄锡彤{word}"), contribution_from_parts("黄锡彤", "", word)):
            found = only(parsed)
            assert (found.agent.name, found.role_text) == ("黄锡彤", word)
            assert family in lineage(found.roles[0])


def test_no_word_or_code_belongs_to_two_roles():
    assert [label for label, roles in scheme("role").by_label.items() if len(roles) > 1] == []
    notations = [code for role in scheme("role") for code in role.values("skos:notation")]
    assert len(notations) == len(set(notations))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("趙孟頫撰並書並篆額", "趙孟頫:author+calligrapher+heading-writer"),
        ("周康元拓", "周康元:rubbing-maker"),
        ("李俨（撰文），欧阳通（楷书）", "李俨:author 欧阳通:calligrapher/regular"),
        ("虞世南撰并正書", "虞世南:author+calligrapher/regular"),
        ("李林甫撰徐浩八分書", "李林甫:author 徐浩:calligrapher/clerical"),
        ("于翰撰胡証八分書李騰篆", "于翰:author 胡証:calligrapher/clerical 李騰:heading-writer"),
        ("馬吉甫撰正書", "馬吉甫:author -:calligrapher/regular"),
        ("李邕撰，並正書", "李邕:author+calligrapher/regular"),
        ("徐浩正書并八分題額", "徐浩:calligrapher+heading-writer/regular"),
        ("蔡有鄰八分并正書", "蔡有鄰:calligrapher/clerical 蔡有鄰:calligrapher/regular"),
        ("太宗御製歐陽詢八分書", "太宗:author 歐陽詢:calligrapher/clerical"),
        ("沙門懷仁集王羲之書", "懷仁:character-gatherer 王羲之:calligrapher"),
        ("僧行敦集王書", "行敦:character-gatherer"),
        ("長孫無忌楊師道行書", "長孫無忌:calligrapher/running 楊師道:calligrapher/running"),
        ("于志宁、李义府奉敕润色", "于志宁:reviser 李义府:reviser"),
        ("（唐）李邕撰（唐）徐浩書", "李邕:author 徐浩:calligrapher"),
        ("王羲之 王獻之 書", "王羲之:calligrapher 王獻之:calligrapher"),
        ("撰者：李邕；書者：徐浩", "李邕:author 徐浩:calligrapher"),
        ("石工王明", "王明:engraver"),
        ("慈広撰、関根江山書", "慈広:author 関根江山:calligrapher"),
        ("市河寛齋/添文", "市河寛齋:colophon-writer"),
        ("徳川斉昭/撰・書", "徳川斉昭:author+calligrapher"),
        ("島津義弘・島津忠恒立", "島津義弘:sponsor 島津忠恒:sponsor"),
        ("亀田興撰、大窪行書", "亀田興:author 大窪行:calligrapher"),
        ("蘇軾筆 / By Su Shi (1036–1101)", "蘇軾:calligrapher"),
        ("（英国）葛瑞姆·汉卡克著；李玉民译", "葛瑞姆·汉卡克:author 李玉民:translator"),
        ("张脉峰主编", "张脉峰:editor"),
        ("李&KR0770;撰", "李&KR0770;:author"),
        ("葛\U000e0100質撰", "葛\U000e0100質:author"),
        ("王羲之", "王羲之:"),
    ],
)
def test_a_statement_gives_its_people_roles_and_scripts(text, expected):
    assert shares(text) == expected
    assert not parse_responsibility(text).findings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("錢鍾書著", ["錢鍾書"]),
        ("錢鍾書", ["錢鍾書"]),
        ("王玉書撰", ["王玉書"]),
        ("王玉書（刻）", ["王玉書"]),
        ("王玉書、李明書", ["王玉書", "李明"]),
        ("張師立正書", ["張師立"]),
        ("岑文本撰于立政書", ["岑文本", "于立政"]),
        ("鄭造正書", ["鄭造"]),
        ("李書文書", ["李書文"]),
        ("李邕撰文徵明書", ["李邕", "文徵明"]),
        ("李邕撰文王明書", ["李邕", "王明"]),
        ("賈至文梁耿篆書", ["賈至", "梁耿"]),
        ("李克恭正書", ["李克恭"]),
        ("拓跋廓撰", ["拓跋廓"]),
        ("浮陀跋摩譯", ["浮陀跋摩"]),
        ("僧肇書", ["僧肇"]),
        ("李邕撰觀心書", ["李邕", "觀心"]),
        ("（清）費甲鑄摹", ["費甲鑄"]),
        ("費甲鑄重摹", ["費甲鑄"]),
        ("（唐）景淨述", ["景淨"]),
        ("王著編", ["王著"]),
        ("沈傳師書", ["沈傳師"]),
        ("禮部尚書王維書", ["王維"]),
        ("李邕書北京圖書館藏", ["李邕", "北京圖書館"]),
    ],
)
def test_a_role_character_in_a_name_or_an_office_is_not_cut_out(text, expected):
    assert people(text) == expected


@pytest.mark.parametrize("text", ["王玉書刻", "王玉書", "王國立", "李學文", "石鼓文", "沈幼真行書", "孟簡行書無姓名"])
def test_where_a_name_may_end_in_two_places_nobody_is_published(text):
    assert people(text) == []
    assert codes(parse_responsibility(text)) == ["responsibility-ambiguous"]


@pytest.mark.parametrize(
    "text",
    ["孝文", "碑陰失拓", "烏金拓", "摩崖刻", "明代重刻", "張玉書之墓", "九成宮醴泉銘", "石已佚", "無"],
)
def test_words_that_are_no_name_give_a_finding_and_no_person(text):
    assert parse_responsibility(text).values == ()
    assert codes(parse_responsibility(text)) == ["responsibility-unread"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("佚名", "-:"),
        ("不詳", "-:"),
        ("無姓名", "-:"),
        ("姓名殘缺", "-:"),
        ("（唐）佚名撰", "-:author"),
        ("八分書無姓名", "-:calligrapher/clerical"),
        ("正書無書撰人姓名", "-:calligrapher/regular -:author"),
        ("撰人姓名殘缺顏有意正書", "-:author 顏有意:calligrapher/regular"),
        ("撰文者、书写者不详", "-:author -:calligrapher"),
    ],
)
def test_an_unknown_name_is_never_a_person(text, expected):
    assert shares(text) == expected


@pytest.mark.parametrize("text", ["張□撰", "李某書", "王氏造", "王李氏造", "歐陽八分書"])
def test_an_incomplete_name_is_reported_and_not_merged_with_others_like_it(text):
    assert people(text) == []
    assert codes(parse_responsibility(text)) == ["name-incomplete"]


@pytest.mark.parametrize(
    ("qualifier", "text"),
    [
        *[("and_others", text) for text in ("王羲之等書", "王羲之等二十人書", "王羲之他筆", "王羲之 等 書")],
        *[("attributed", text) for text in ("傳王羲之書", "世傳王羲之書", "（傳）王羲之書", "王羲之（書（傳為））")],
        *[("attributed", text) for text in ("王羲之?書", "伝王羲之筆")],
        *[("supplied", text) for text in ("[王羲之]書", "王[羲之]書", "［王羲之書］")],
    ],
)
def test_a_qualifier_is_kept_beside_the_name(qualifier, text):
    found = only(parse_responsibility(text))
    assert found.agent.name == "王羲之"
    assert [name for name in ("and_others", "attributed", "supplied") if getattr(found, name)] == [qualifier]


@pytest.mark.parametrize(
    ("text", "name", "note", "dynasty"),
    [
        ("唐顏真卿書", "顏真卿", "唐", "dynasty/tang"),
        ("[唐]李邕撰", "李邕", "唐", "dynasty/tang"),
        ("唐·李邕撰", "李邕", "唐", "dynasty/tang"),
        ("（唐）太宗李世民撰", "李世民", "唐太宗", "dynasty/tang"),
        ("外孫盧藏用書", "盧藏用", "外孫", None),
        ("弟王縉書", "王縉", "弟", None),
        ("弟子智永書", "智永", "弟子", None),
        ("住持僧德清立石", "德清", "住持僧", None),
        ("唐太宗李世民撰", "李世民", "唐太宗", "dynasty/tang"),
        ("宋僧西澗/記", "西澗", "宋僧", "dynasty/song"),
        ("唐昭明撰", "唐昭明", "", None),
        ("元好問撰", "元好問", "", None),
        ("新田俊純撰", "新田俊純", "", None),
        ("（魏）鍾繇書", "鍾繇", "魏", None),
        ("（新西蘭）凱瑟琳著", "凱瑟琳", "新西蘭", None),
        ("金紫光祿大夫顏真卿撰", "顏真卿", "金紫光祿大夫", None),
        ("吳郡張旭書", "張旭", "吳郡", None),
        ("弘福寺沙門懷仁書", "懷仁", "弘福寺沙門", None),
        ("陳子傑撰", "陳子傑", "", None),
        ("陳王廷撰", "陳王廷", "", None),
        ("傳慶法師撰", "傳慶法師", "", None),
        ("孫過庭書", "孫過庭", "", None),
        ("盧子昇字照鄰撰", "盧子昇", "字照鄰", None),
    ],
)
def test_a_description_goes_to_the_note_and_a_dynasty_is_set_only_when_stated(text, name, note, dynasty):
    assert only(parse_responsibility(text)).agent == Agent(name, note=note, dynasty=dynasty)


@pytest.mark.parametrize("text", ["王澍撰碑陰", "碑陰：王澍撰", "王澍撰（碑陰）", "碑陰王澍撰"])
def test_a_share_may_be_limited_to_a_part(text):
    assert only(parse_responsibility(text)) == Contribution(Agent("王澍"), (AUTHOR,), "撰", part="碑陰")


def test_a_dynasty_covers_the_names_of_one_list_and_no_others():
    parsed = parse_responsibility("（明）溫如玉、張應召、（日本）空海摹；王澍書")
    assert [found.agent.dynasty for found in parsed.values] == ["dynasty/ming", "dynasty/ming", None, None]


def test_what_follows_a_sure_statement_is_reported_without_losing_it():
    parsed = parse_responsibility("歐陽詢正書碑在京兆府")
    assert only(parsed).agent.name == "歐陽詢"
    assert [finding.value for finding in parsed.findings] == ["碑在京兆府"]


def test_collectors_concern_the_copy_and_calligraphers_do_not():
    parsed = parse_responsibility("蒋国榜（递藏），张廷济（题跋），蔡邕（书），王羲之")
    assert [concerns_copy(found) for found in parsed.values] == [True, True, False, False]


@pytest.mark.parametrize("text", ["岑文本撰歐陽詢正書", "孟簡立", "正書無姓名", "（清）王澍書", "慈広撰、関根江山書"])
def test_a_note_that_is_all_statement_is_recognized(text):
    assert is_responsibility(text)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "行書",
        "王羲之",
        "不詳",
        "同州重立",
        "其孫立",
        "疑後人重書",
        "高浮雕",
        "何時所刻",
        "蕭綱撰無年月",
        "簽題：王澍書",
    ],
)
def test_any_other_note_is_not(text):
    assert not is_responsibility(text)


@pytest.mark.parametrize(
    ("role", "roles"),
    [
        ("070", (AUTHOR,)),
        ("aut", (AUTHOR,)),
        ("Calligrapher.", (CALLIGRAPHER,)),
        ("author, calligrapher", (AUTHOR, CALLIGRAPHER)),
        ("http://id.loc.gov/vocabulary/relators/egr", (ENGRAVER,)),
        ("former owner", ("role/collector",)),
        ("ed.", ("role/editor",)),
        ("撰、書", (AUTHOR, CALLIGRAPHER)),
        ("", ()),
    ],
)
def test_a_role_is_found_by_code_or_by_word(role, roles):
    parsed = contribution_from_parts("王澍", "", role)
    assert (only(parsed).roles, parsed.findings) == (roles, ())


def test_an_unknown_role_is_kept_as_text_and_reported():
    parsed = contribution_from_parts("王澍", "", "督工")
    assert only(parsed) == Contribution(Agent("王澍"), (), "督工")
    assert codes(parsed) == ["role-unknown"]


@pytest.mark.parametrize("note", ["(唐)(712-770)", "(唐, 712-770)", "(唐 712-770)", "（唐） 712-770"])
def test_dynasty_and_life_dates_are_told_apart_however_the_brackets_fall(note):
    agent = only(contribution_from_parts("杜甫", note)).agent
    assert agent == Agent("杜甫", dynasty="dynasty/tang", note="唐", life_dates="712-770")


@pytest.mark.parametrize(
    "name", ["王玉書", "王國立", "Austen, Jane", "葛瑞姆·汉卡克", "唐寅", "孫文", "愛新覺羅弘曆", "周作人", "曲阜孔氏"]
)
def test_a_name_given_by_itself_is_never_cut(name):
    assert only(contribution_from_parts(name, "", "撰")).agent == Agent(name)


@pytest.mark.parametrize("name", ["佚名", "[佚名]", "不詳", "無姓名", "姓名殘缺"])
def test_an_unknown_name_given_by_itself_is_no_person(name):
    assert only(contribution_from_parts(name, "唐", "撰")).agent is None


def test_a_site_can_add_a_role_word(tmp_path):
    (tmp_path / "vocab").mkdir()
    (tmp_path / "vocab/role.local.ttl").write_text(
        '<https://w3id.org/tapian/vocab/role/sponsor> <http://www.w3.org/2004/02/skos/core#altLabel> "督工"@zh-hant .',
        encoding="utf-8",
    )
    assert shares("王明德督工") == ""
    with definitions.using(definitions.overlay_in(tmp_path)):
        assert shares("王明德督工") == "王明德:sponsor"
