from dataclasses import replace

import pytest

from tests.describe.records import cnmarc, codes, row, values


def sentences(text):
    return text.strip().replace("\n", "|").split("|")


PRICES = sentences("""
價格：7200元|成交價7202元|估價7203元|Purchased for $7204|售价 3.5万|￥1,200.00|RMB 800|800 RMB|NT$12,000
港幣八千元|HK$ 4,500|£350|€1.200|定價壹佰伍拾圓整|大洋三十塊|花了兩百塊|300塊錢|單價：45|价格 4500
價格（元）：300|估價8,000-12,000|估价：RMB 30,000-50,000|估價三至五萬元|起拍價2萬|落槌价46万元|以紋銀二十兩購得
光緒間以十金得之廠肆|舊值銀二十兩|購入価格 35,000円|三万円で購入|金五千円也|代金1500|5万円|Price: 450
cost 75 dollars|Paid fifty dollars|valued at USD 2,000|Bought for 300|insured for £1,500
two hundred and fifty pounds paid|Sold at auction for 1.2 million yen|estimate 800-1200|120 yuan|裝裱費80元
修復費用約1200|每張5角購入|1500購入|3.5萬拍得|約合人民幣三千元|保險金額10萬|時價五元|二十元|７２００元|市場價約2w
捐贈時估價5000元|捐資300元購入|經費支出650元|托裱工錢三元|美金200|200美元|3000日元|購價十五|書店索價八百
當時花50塊買的|以銀元十枚購得|售價（300元）|五十元一張|1200元代購|價三元五角|此拓值百金|購價銀四兩|US$45.50
500元左右|價值約五千元|據帳簿記載購價50元|施蟄存以500元讓與本館|田家英舊藏估價5萬元|少林寺門口買的200元
法幣二百萬|Acquisition cost: 1,250.00|CNY1200|1万2千円|价:88|賣家要了600|一共給了他八百塊|封底有鉛筆標價“15.00”
value for tax purposes 5000|開價三萬，後以兩萬二成交|此拓能賣到兩千|押金500|小一万块|現值不下十萬|評価額 80万円
原價十二圓，今售八圓|五百块一张|買的時候1200|CHF 1'200|購置經費：2.4万|買入價 ¥2,300（含佣金）|地契拓片售價五十元
張氏家屬捐，付酬300元|Auction result: 36,000|人民幣(元)：600|捐資碑拓本價值五百元
花了一千五才買到|每份合85塊|實付268包郵|中儲券八百|碼洋4200|pd. 12.50 Mex.|an appraiser put it at 40K
按48000算的|@85.00|行情在2.5万上下|ins. val. 12,000
""")

KEPT = sentences("""
捐錢五百文|施銀十兩|碑陰列捐資人姓名，張某捐銀二十兩，李某五兩|買地券，用錢九萬九千九百九十九貫文買地一段
券文載價錢萬五千|地契載田三畝，售價銀十兩|碑載以銀五十兩購田十畝|民國十年重修，眾捐大洋五十元
碑記1985年村民集資5000元修橋|記重修學宮事，共費銀三百二十兩|賜錢二十萬，布百匹|違者罰錢一千文
碑文記載鄉民捐贈大洋五十元|張某賣地一段，價銀十二兩|立契賣與王姓，時值價大洋八十元|信士王某助洋五元
斗米值錢三百文|碑陰刻有捐款名單，每人10元至50元不等|錄文：王興買山，直錢三萬，即日交畢|此拓存“施銀十兩”四字
捐銀五十兩購置香火田|金百円を寄進|捐款 500 元|會首李某出錢三千文|工料銀共計八十兩
The inscription records a donation of 500 taels of silver|The stele lists donors who gave 20 dollars each
The deed records land bought for 99,999 strings of cash|大泉五十|半兩|壹圓銀幣|當十|咸豐重寶當五十|半兩購於西安
面值100元|中央銀行拾圓紙幣|光緒元寶庫平七錢二分|背文“伍拾圓”|直百五銖|銀元一枚|one dollar coin|貞觀元年
1200元代|1279-1368 Yuan dynasty|開元二十三年|卷三元氏墓誌|3元楨墓誌|12元祐三年題名|三元里出土|李三元撰|公元1200年
殘石3塊|購入殘石三塊|碎為五塊|高120厘米，寬60厘米|120×60cm|重三十二兩|四角殘損|史料價值十分高|價值連城|評價一般
全文3.5萬字|1957年購入，共20張|1957購入|登錄號12345，1957年購|Purchased in 1957|Purchased at 12 Main Street
weighs 300 pounds|錢大昕跋|落款1923|https://example.org/a?price=300|原石不公開|墓室內部刻畫像|內部發行|一圓形印
典價大洋二百元，載於碑陰|捐款名單：張三，100元；李四，50元|碑陰刻捐資者姓名。張三五十元，李四二十元。
房契，價洋三百元|碑文稱該寺以二百元購得山林一片|拓片記捐款五百元|昭和１ 元号:昭和|購拓000201|第二十三圓
費孝通1985題|1985年購入，編號350|漢代官俸二千石|柳公權(778-865)書，1957年購
記建橋事。原估價八百兩|碑述1930年修堤始末，購石料付款2.5萬元|據碑文，該義地以900元購自李姓|碑末附章程：水車一架購價洋銀三十元
海拔3200|登錄號45000|比例尺1:50000|高135.50|景明元年(500)|自銘直錢五百|碑文稱撥款2萬元，總造價31500元
Records that the guild purchased a house for 900 taels
""")


def published(description):
    return repr(replace(description, private=[], findings=[], key_texts=None))


@pytest.mark.parametrize("price", PRICES)
def test_a_price_is_withheld_and_reported_and_its_neighbours_stay(price):
    for column, element in ("備註", "note"), ("提要", "summary"):
        description = row(題名="某碑", **{column: f"有蟲蛀，{price}。首行殘。"})
        (public,) = values(description, element)
        assert public.startswith("有蟲蛀")
        assert public.endswith("。首行殘。")
        assert not any(one.isdigit() or one in "二三四五八十百千萬万壹兩元" for one in public)
        assert "fifty" not in public
        assert values(description, "private.privacy") == ["price"]
        assert "price-withheld" in codes(description)


@pytest.mark.parametrize("text", KEPT)
def test_an_inscriptions_money_a_coin_a_year_and_a_size_stay(text):
    for column in "備註", "提要":
        assert row(題名="某碑", **{column: text}).private == []


@pytest.mark.parametrize(
    ("text", "public"),
    [
        ("價格：7200元。有蟲蛀。", "有蟲蛀。"),
        ("有蟲蛀（售價300元），已托", "有蟲蛀，已托"),
        ("有蟲蛀（已托，售價300元）", "有蟲蛀（已托）"),
        ("有蟲蛀 售價300元 已托", "有蟲蛀 已托"),
        ("1957年花50元從琉璃廠買來", "1957年從琉璃廠買來"),
        ("Purchased from Smith for $20 in 1957.", "Purchased from Smith in 1957."),
        ("Worn. Price: $20. Mounted.", "Worn. Mounted."),
        ("碑記捐錢五百文，此拓購價300元", "碑記捐錢五百文"),
        ("碑記重修廟宇事，售價五十元", "碑記重修廟宇事"),
        ("碑記捐錢五百文，光緒間以銀十兩購得", "碑記捐錢五百文，光緒間購得"),
        ("碑記重修廟宇事，當時購價300元", "碑記重修廟宇事"),
        ("碑文清晰，價300元", "碑文清晰"),
        ("買地券，購價50元", "買地券"),
        ("壹圓銀幣拓片，售價20元", "壹圓銀幣拓片"),
        ("購於潘家園，200塊", "購於潘家園"),
        ("碑文記述墓主事跡，花了3000元", "碑文記述墓主事跡"),
        ("重裱一次，工料費420元", "重裱一次"),
        ("有蟲蛀。銘文：長樂未央。光緒間以銀十兩購得", "有蟲蛀。銘文：長樂未央。光緒間購得"),
        ("有蟲蛀。內部備註：疑偽。勿告捐贈人。", "有蟲蛀。"),
        ("有蟲蛀。馆员注：来路不明。", "有蟲蛀。"),
        ("有蟲蛀。来路不明，别对外说。", "有蟲蛀。"),
        ("有蟲蛀（內部備註：疑偽），已托", "有蟲蛀，已托"),
        ("有蟲蛀。來源存疑（不公開）。已托。", "有蟲蛀。已托。"),
        ("有蟲蛀。來源存疑，不公開。已托。", "有蟲蛀。已托。"),
        ("有蟲蛀（來源存疑，請勿公開）", "有蟲蛀"),
        ("有蟲蛀。【內部】來源存疑", "有蟲蛀。"),
        ("有蟲蛀。【內部備註】來源存疑", "有蟲蛀。"),
        ("有蟲蛀。來源存疑（內部備註）", "有蟲蛀。"),
        ("有蟲蛀；不公開：來源存疑", "有蟲蛀"),
        ("Worn. Internal note: donor is difficult.", "Worn."),
        ("Worn. Donor is difficult (staff only). Mounted.", "Worn. Mounted."),
        ("Worn. STAFF ONLY - donor is difficult", "Worn."),
    ],
)
def test_the_rest_of_a_text_reads_cleanly(text, public):
    assert values(row(題名="某碑", 備註=text), "note") == [public]


@pytest.mark.parametrize("secret", ["售價7777元", "（7777元）", "，內部備註：7777"])
@pytest.mark.parametrize(
    "column",
    sentences("""
題名|額題|責任者|年代|出土地|版本|書體|尺寸|數量|附件|叢編|子目|提要|著錄|關鍵詞
相關資源|合刻|權限|館藏信息|典藏號|鈐印|credit|url
"""),
)
def test_no_column_publishes_a_secret(column, secret):
    description = row(**{"題名": "某碑", column: f"曹全碑{secret}"})
    assert "7777" not in published(description)
    assert description.title in ("某碑", "曹全碑")
    assert "7777" in description.private[0].text


@pytest.mark.parametrize(
    "line",
    [
        "2001#$a曹全碑（售價7777元）$9cao quan bei shou jia 7777 yuan",
        "2252#$a某叢帖$v售價7777元",
        "3270#$a甲帖$a乙帖，7777元",
        "330##$a此碑記曹全事。估價7777元",
        "461#0$12001 $a某叢帖（7777元）",
        "6100#$a漢碑$a7777元",
        "701#0$a王某$c購價7777元$4撰",
        "8564#$uhttps://example.org/a$z圖像售價7777元",
    ],
)
def test_no_marc_field_publishes_a_price(line):
    description = cnmarc(line)
    assert "7777" not in published(description)
    assert "price" in values(description, "private.privacy")


def test_a_transcription_keeps_its_money_but_not_a_cataloguers_addition():
    text = "時值估價大洋五十元，售價銀十兩，張三10元"
    assert values(row(錄文=f"{text}（拓片購價300元）"), "transcription") == [text]


def test_the_title_shows_whose_taels_they_are():
    assert row(題名="王氏地券", 提要="價銀十兩").private == []
    assert values(row(題名="曹全碑", 提要="價銀十兩"), "private.text") == ["價銀十兩"]


def test_a_sum_in_the_middle_of_a_title_is_a_part_of_it():
    assert row(題名="違者議罰大洋五十元禁約碑").title == "違者議罰大洋五十元禁約碑"
    assert row(題名="價銀十兩契約碑（售價300元）").title == "價銀十兩契約碑"


def test_a_statement_of_rights_may_say_that_a_rubbing_is_closed():
    assert values(row(權限="不公開"), "rights") == ["不公開"]
