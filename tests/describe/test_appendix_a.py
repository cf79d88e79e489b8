"""The two full records of appendix A of the metadata rules, as a spreadsheet and as illustrative CNMARC."""

import dataclasses

import pytest

from tapian.rdf.emit import emit
from tests.describe.records import cnmarc, codes, marc21, row, values

SEALS = "張仁蠡藏拓。鈐印：“南皮張仁蠡范卿考藏”，“南皮張氏柳風堂石墨”，“張仁蠡印”。"
STATE = "首行“惟”字右未連石花，末二行“高格下”之“高”字口未剝出。"
WRITING = "隸書，22 行，行 30 餘字不等；額隸書，2 行，行 5 字"
CITED = "碑敘 41；草目 1/18；北圖 1/101；藝目卷一/9 上"

SHIMEN_CELLS = [
    *[("资源类型", "拓片"), ("题名", "石門頌"), ("额题", "故司隸校尉楗爲楊君頌")],
    *[("责任者说明", "漢"), ("责任者名称", "王升"), ("责任方式", "撰")],
    *[("年号纪年", "東漢建和二年十一月上旬"), ("公元纪年", "148")],
    *[("金石刻立地点", "原在陝西褒城褒斜谷"), ("金石收藏地點", "1971 年鑿遷移置陝西漢中市博物館")],
    *[("版刻", "原刻"), ("版刻说明", ""), ("版本", "明末清初拓"), ("版本说明", STATE)],
    *[("金石材质", "石"), ("金石类型", "功德碑"), ("语种", "漢文"), ("书法特征", WRITING)],
    *[("保存形式", "拓片"), ("数量", "1 張"), ("尺寸", "207*182cm"), ("收藏与跋印", SEALS), ("著录文献", CITED)],
    *[("关键词", "漢代，交通，棧道"), ("时代", "漢代"), ("地点", "陝西漢中"), ("标识符", "")],
    *[("权限", "館內閱覽"), ("馆藏信息", "北京大学图书馆"), ("典藏号", "D222")],
]
SHIMEN_FIELDS = [
    "1010#$achi",
    "2001#$a石門頌$9shi men song$b拓片$f（漢）王升撰",
    "205##$a原刻",
    "205##$a明末清初拓",
    "210##$a原在陝西褒城褒斜谷$d東漢建和二年（148）十一月上旬",
    "215##$a1 張$c拓片$d207*182cm",
    "300##$a权限：館內閱覽",
    "300##$a时代：漢代；地点：陝西漢中",
    "302##$a语种：漢文",
    f"305##$a{STATE}",
    "306##$a金石收藏地點：1971 年鑿遷移置陝西漢中市博物館",
    "306##$a金石材质：石；金石类型：功德碑",
    f"306##$a书法特征：{WRITING}",
    "312##$a额题：故司隸校尉楗爲楊君頌",
    f"317##$a{SEALS}",
    f"321##$a{CITED}",
    "5171#$a故司隸校尉楗爲楊君頌",
    "6100#$a漢代$a交通$a棧道",
    "701#0$c（漢）$a王升$9wang sheng$4撰",
    "905##$a北京大学图书馆$sD222",
]
SHIMEN_MARC21 = [
    "008 020115s0148####cc############000#0#chi#d",
    "1001#$6880-01$aWang, Sheng,$eauthor.",
    "24510$6880-02$aShi men song /$cWang Sheng zhuan.",
    "250##$a原刻.",
    "250##$a明末清初拓.",
    "264#0$a原在陝西褒城褒斜谷,$c東漢建和二年（148）十一月上旬.",
    "300##$a1 張 :$b拓片 ;$c207*182cm",
    "340##$a石",
    "2461#$i額題:$a故司隸校尉楗爲楊君頌",
    "500##$aKept at: 1971 年鑿遷移置陝西漢中市博物館",
    f"500##$aImpression note: {STATE}",
    "500##$a金石类型：功德碑；时代：漢代；地点：陝西漢中",
    f"500##$a书法特征：{WRITING}",
    "506##$a館內閱覽",
    f"5104#$a{CITED}",
    "546##$a语种：漢文",
    f"561##$a{SEALS}",
    "653##$a漢代$a交通$a棧道",
    "655#7$a拓片.",
    "852##$a北京大学图书馆$jD222",
    "8801#$6100-01$a王升,$eauthor.",
    "88010$6245-02$a石門頌 /$c（漢）王升撰.",
]
SHOUCHUN_CELLS = [
    *[("资源类型", "拓片"), ("题名", "壽春堂記")],
    *[("责任者说明", "元"), ("责任者名称", "趙孟頫"), ("责任方式", "撰並書")],
    *[("责任者说明", "清"), ("责任者名称", "黃錫彤"), ("责任方式", "重摹")],
    *[("年号纪年", "元延祐三年書"), ("公元纪年", "1316"), ("年号纪年", "清光緒九年小雪後刻跋"), ("公元纪年", "1883")],
    *[("金石刻立地点", "不詳"), ("版刻", "翻刻"), ("影印版本", "石版印"), ("影印版本说明", "民國年間印，版權頁失")],
    *[("金石材质", "石"), ("语种", "漢文"), ("书法特征", "行書"), ("保存形式", "拓本"), ("托裱装订", "經折裝")],
    *[
        ("数量", "1册1函"),
        ("尺寸", "26.5×14.5×0.6cm"),
        ("拓片附注", "簽題：趙文敏公壽春堂記"),
        ("关键词", "元朝，艺文"),
    ],
    *[("权限", "館內閱覽"), ("馆藏信息", "北京大学图书馆"), ("典藏号", "B3830FY")],
]
SHOUCHUN_FIELDS = [
    "1010#$achi",
    "2001#$a壽春堂記$b拓片$f（元）趙孟頫撰並書$g（清）黃錫彤重摹",
    "205##$a翻刻",
    "205##$a石版印",
    "215##$a1册1函$c拓本$c經折裝$d26.5×14.5×0.6cm",
    "300##$a权限：館內閱覽",
    "302##$a语种：漢文",
    "305##$a影印版本说明：民國年間印，版權頁失",
    "306##$a金石年代：元延祐三年（1316）書",
    "306##$a金石年代：年號紀年：清光緒九年小雪後刻跋；公元紀年：1883",
    "306##$a金石刻立地点：不詳；金石材质：石；书法特征：行書",
    "316##$a簽題：趙文敏公壽春堂記",
    "6100#$a元朝$a艺文",
    "701#0$c（元）$a趙孟頫$4撰並書",
    "702#0$a黃錫彤$f（清）$4重摹",
    "905##$a北京大学图书馆$sB3830FY",
]
RECORDS = pytest.mark.parametrize(
    ("cells", "fields"), [(SHIMEN_CELLS, SHIMEN_FIELDS), (SHOUCHUN_CELLS, SHOUCHUN_FIELDS)], ids=["石門頌", "壽春堂記"]
)


def statements(description):
    """All but the leader's level and hierarchy, which a spreadsheet cannot carry."""
    return emit(dataclasses.replace(description, level=None, hierarchy=None)).fragments


@RECORDS
def test_cnmarc_and_a_spreadsheet_give_the_same_statements(cells, fields):
    assert statements(cnmarc(*fields, leader="nam0")) == statements(row(*cells))


@RECORDS
def test_no_value_is_lost(cells, fields):
    for description in (row(*cells), cnmarc(*fields, leader="nam0")):
        published = repr(statements(description)).replace("（148）", "").replace("（1316）", "").replace("（1883）", "")
        assert [text for _, text in cells if text not in published] == []
        assert (description.private, codes(description)) == ([], [])


def test_marc21_gives_the_same_texts_dates_and_people():
    western, sheet = marc21(*SHIMEN_MARC21), row(*SHIMEN_CELLS)
    assert (western.texts, western.dates, western.whereabouts) == (sheet.texts, sheet.dates, sheet.whereabouts)
    for path in (
        "title",
        "head_title",
        "contributions.agent.name",
        "contributions.roles",
        "seals",
        "sheets",
        "writings",
    ):
        assert values(western, path) == values(sheet, path)


def test_the_recut_facsimile_is_read_as_the_rules_mean_it():
    description = row(*SHOUCHUN_CELLS)
    assert description.facsimile
    assert description.concepts_of("carving") == ["carving/recut"]
    assert values(description, "dates.start_year") == [1316, 1883]
    assert values(description, "responsibility") == ["（元）趙孟頫撰並書；（清）黃錫彤重摹"]
    assert values(description, "contributions.agent.dynasty") == ["dynasty/yuan", "dynasty/qing"]
    assert values(description, "cover_title") == ["趙文敏公壽春堂記"]
