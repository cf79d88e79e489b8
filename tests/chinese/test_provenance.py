import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapian.chinese.provenance import parse_acquisition, parse_collectors, split_price
from tapian.model.values import Agent, Contribution, Seal


def history(text):
    return " ".join(
        f"“{found.legend}”{found.owner.name if found.owner else ''}"
        if isinstance(found, Seal)
        else f"{found.agent.name}:{'+'.join(role[5:] for role in found.roles)}"
        for found in parse_collectors(text).values
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "汪鋈、陸和九藏拓。汪鋈題耑，鈐印：“硯山題記”，“後東坡十四丙子而生”；陸和九釋文，鈐印：“和九氏”；內鈐印：“阮氏家廟藏器”",
            "汪鋈:collector 陸和九:collector 汪鋈:label-writer “硯山題記”汪鋈 “後東坡十四丙子而生”汪鋈 "
            "陸和九:transcriber “和九氏”陸和九 “阮氏家廟藏器”",
        ),
        (
            "張仁蠡藏拓。鈐印：“南皮張仁蠡范卿考藏”，“南皮張氏柳風堂石墨”，“張仁蠡印”。",
            "張仁蠡:collector “南皮張仁蠡范卿考藏”張仁蠡 “南皮張氏柳風堂石墨” “張仁蠡印”張仁蠡",
        ),
        ("沈景熊旧藏、王昶跋本", "沈景熊:collector 王昶:colophon-writer"),
        ("曾歸端方，後歸羅振玉", "端方:collector 羅振玉:collector"),
        ("冊後有翁方綱、何紹基跋各一則", "翁方綱:colophon-writer 何紹基:colophon-writer"),
        ("曾經王懿榮收藏", "王懿榮:collector"),
        ("吳昌碩題簽“宋拓石鼓”", "吳昌碩:label-writer"),
        ("翁方綱題記", "翁方綱:colophon-writer"),
        ("有“蘇齋”朱文方印", "“蘇齋”"),
        ("鈐「蘇齋」、「覃溪」二印", "“蘇齋” “覃溪”"),
        ("鈐印：蘇齋、覃溪", "“蘇齋” “覃溪”"),
        ("翁方綱跋並鈐印“蘇齋”", "翁方綱:colophon-writer “蘇齋”翁方綱"),
        ("鈐翁方綱“蘇齋”印、何紹基“子貞”印", "翁方綱: “蘇齋”翁方綱 何紹基: “子貞”何紹基"),
        ("端方藏，王昶跋，鈐印：“述庵”", "端方:collector 王昶:colophon-writer “述庵”"),
        ("王昶跋，內鈐印：“陶齋”", "王昶:colophon-writer “陶齋”"),
        ("鈐印：不可辨", ""),
        ("有題跋", ""),
        ("無題跋", ""),
        ("無鈐印", ""),
        ("未鈐印", ""),
        ("未見“蘇齋”印", ""),
        ("前人題跋多則", ""),
    ],
)
def test_a_history_gives_its_people_and_seals_and_an_owner_only_where_one_is_plain(text, expected):
    assert history(text) == expected


def test_words_of_a_history_that_were_not_read_are_reported():
    assert [finding.value for finding in parse_collectors("端方舊藏。首開有水漬").findings] == ["首開有水漬"]


def test_the_rules_purchase_keeps_its_price_private():
    text = "1957年購於北京中國書店，購價：人民幣15元。"
    assert split_price(text) == ("1957年購於北京中國書店。", "購價：人民幣15元")
    assert parse_acquisition(text) == (Contribution(Agent("北京中國書店", organization=True), ("role/seller",), "購"),)


def test_the_rules_gift_names_its_donor():
    text = "1997年杜毓淦贈"
    assert split_price(text) == (text, "")
    assert parse_acquisition(text) == (Contribution(Agent("杜毓淦"), ("role/donor",), "贈"),)


@pytest.mark.parametrize(
    ("text", "public"),
    [
        ("1957年以15元購於中國書店", "1957年購於中國書店"),
        ("1957年以人民幣1,500元的價格購自慶雲堂", "1957年購自慶雲堂"),
        ("1957年購於中國書店（15元）", "1957年購於中國書店"),
        ("1957年購於中國書店 ￥15.50", "1957年購於中國書店"),
        ("購價壹佰伍拾圓整，1957年購入", "1957年購入"),
        ("民國二十年購，大洋三塊", "民國二十年購"),
        ("光緒八年以銀十兩購得", "光緒八年購得"),
        ("以二百金購得", "購得"),
        ("購入；1500", "購入"),
        ("購入，價，1957", "購入"),
        ("購入，2000", "購入"),
        ("1957年購入，1980", "1957年購入"),
        ("購入，十五", "購入"),
        ("購入，每張5角，共20張", "購入，共20張"),
        ("購入，三元五角", "購入"),
        ("購入，1.5萬", "購入"),
        ("1950年入藏，以小米三斗換得", "1950年入藏"),
        ("1950年入藏，花了三百", "1950年入藏"),
        ("1950年入藏，半價", "1950年入藏"),
        ("昭和5年購入、3000円", "昭和5年購入"),
        ("Purchased in 1957 for $20.50", "Purchased in 1957"),
        ("Purchase; Mar 3, 1957; fifty dollars", "Purchase; Mar 3, 1957"),
        ("Purchase, HK$ 1 200", "Purchase"),
        ("購入（100-150）", "購入"),
        ("CNY15.00", ""),
    ],
)
def test_a_price_in_any_wording_leaves_the_public_text(text, public):
    kept, price = split_price(text)
    assert kept == public
    assert price


@pytest.mark.parametrize(
    "text",
    [
        "1957年元月購入",
        "一九五七年三月十五日購入",
        "1957.3.5購入",
        "1985年李三元贈",
        "1985年費孝通先生捐贈",
        "1952年燕京大學移交，共120種，登錄號12345",
        "張大千舊藏，1980年入藏",
        "五十嵐太郎氏寄贈",
        "張廷濟(1768-1848)藏",
        "柳公権(778-865)筆 / Ninagawa Noritane (1835-82)",
        "Gift of Mr. Moriyama, 1957",
    ],
)
def test_dates_counts_and_names_are_no_price(text):
    assert split_price(text) == (text, "")


@given(
    amount=st.integers(10, 999_999).filter(lambda number: not 1800 < number < 2100),
    price=st.sampled_from(["{}", "{}元", "價{}", "以{}元", "花{}塊", "¥{}", "{} USD", "作價{}整", "{}大洋", "計{}"]),
    note=st.sampled_from(
        ["{}，購於中國書店", "購於中國書店{}", "購（{}）於中國書店", "{}購得", "王明贈；{}。", "購入\n{}"]
    ),
)
def test_no_amount_reaches_the_public_text_or_an_agent(amount, price, note):
    text = note.format(price.format(amount))
    public, private = split_price(text)
    assert str(amount) in private
    assert not any(map(str.isdigit, public + repr(parse_acquisition(text))))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("市河三鼎氏寄贈 / Gift of Mr. Ichikawa Santei / 東京国立博物館", [("市河三鼎", "role/donor")]),
        ("1985年由王明、李華先生捐贈", [("王明", "role/donor"), ("李華", "role/donor")]),
        ("森林太郎氏寄贈", [("森林太郎", "role/donor")]),
        ("1952年燕京大學移交", [("燕京大學", "role/transferor")]),
        ("1930年從馬衡處購得", [("馬衡", "role/seller")]),
        ("捐贈者：王明", [("王明", "role/donor")]),
        ("購於洛陽", []),
        ("購自西安", []),
        ("購自蘇州", []),
        ("王明家屬捐贈", []),
        ("私人捐贈", []),
    ],
)
def test_a_donor_or_a_seller_is_named_only_where_the_note_names_one(text, expected):
    assert [(found.agent.name, *found.roles) for found in parse_acquisition(text)] == expected
