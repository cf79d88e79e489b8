"""What each example query must answer on the example catalogue, worked out from the catalogue's rows.

A row has the answer's texts and numbers, in the order of its variables, with None for one that is unbound.
"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
QUERIES = {file.stem[3:]: file for file in sorted((ROOT / "service/queries").glob("*.rq"))}

# A list is in the order that the query promises. A set is ordered by titles or names, which stores collate differently.
ANSWERS = {
    "eastern-han-clerical-from-shaanxi": [("西嶽華山廟碑", 165), ("楊淮表紀", 173), ("曹全碑", 185)],
    "rubbings-of-a-stone": [
        ("例017", "明末拓", 1589),  # the last fifth of 1368-1644
        ("例016", "清乾隆拓", 1736),
        ("例018", "民國二十五年拓", 1936),
        ("例019", None, None),
    ],
    "works-of-a-calligrapher": [("多寶塔碑", 752), ("顏氏家廟碑", 780)],
    "authors-and-calligraphers": {("孟達", "朱義章", 1), ("孟廣達", "蕭顯慶", 1)},
    "tang-engravers": {("朱靜藏", 672, 672), ("史華", 752, 752), ("邵建和", 841, 841), ("邵建初", 841, 841)},
    "between-two-years": [("孫秋生造像記", 502), ("石門銘", 509), ("董美人墓誌", 597)],
    # Two tiles; EX009 to EX020, of which four are one stone.
    "han-and-its-periods": [("西漢", -205, 2), ("東漢", 25, 9)],
    # Those nine but 史晨後碑, which has no one year; the heading of 多寶塔碑.
    # The register gives the year of 史晨後碑, whose record has only the reign.
    "clerical-script-by-century": [(2, 9), (8, 1)],
    # The catalogue does not say that 岐山 and 麟遊 are counties of 寶雞.
    "found-within-a-place": {("大盂鼎", "寶雞"), ("石鼓文", "寶雞"), ("毛公鼎", "岐山"), ("九成宮醴泉銘", "麟遊")},
    "stones-in-a-museum": [
        ("曹全碑", 185),
        ("集王聖教序", 672),
        ("多寶塔碑", 752),
        ("顏氏家廟碑", 780),
        ("大秦景教流行中國碑", 781),
        ("楚金禪師碑", 805),
        ("玄秘塔碑", 841),
    ],
    "other-languages": {
        ("大秦景教流行中國碑", "敘利亞文"),
        *(("莫高窟六字真言碣", language) for language in ("梵文", "藏文", "西夏文", "八思巴文", "回鶻文")),
    },
    "bronzes": {("大盂鼎", "中國國家博物館"), ("毛公鼎", "臺北故宮博物院"), ("散氏盤", "臺北故宮博物院")},
    "song-impressions": {("九成宮醴泉銘", "例030", "南宋拓"), ("淳化閣帖", "例038", "宋拓")},
    "copies-with-a-seal": [("曹全碑", "例017"), ("九成宮醴泉銘", "例030")],
    "words-in-transcriptions": [("曹全碑", "君諱全，字景完，敦煌效穀人也……")],
    "recorded-in-a-work": [("乙瑛碑", 153), ("禮器碑", 156), ("西嶽華山廟碑", 165)],
    "carved-with": [("楚金禪師碑", 805)],
    "appended-to": [("韓泰華題記", "大秦景教流行中國碑", 1859 - 781)],
    "rubbed-with": [("長生無極瓦當", "例008")],
    "mounted-with": [("散氏盤", "例004")],
    "bound-with": [("禮器碑", "例010")],
    "parts-in-order": [
        (None, 1, "始平公造像記"),
        (None, 2, "孫秋生造像記"),
        (None, 3, "楊大眼造像記"),
        (None, 4, "魏靈藏造像記"),
    ],
    "part-of": [("龍門四品", "例022")],
    "colophons": [("曹全碑", "例017", "曹全碑跋")],
    "chain-of-recuts": [("肅府本淳化閣帖", 1615), ("淳化閣帖", 992)],
    "facsimiles": [("曹全碑", "例017", "例019", "珂羅版影印本")],
    "related-rubbings": [("楊淮表紀", "例015")],
    "related-documents": [("曹全碑", "例016"), ("張遷碑", "例020"), ("九成宮醴泉銘", "例029")],
    "models-without-a-record": [("嶧山碑", "嶧山刻石")],
    # 董美人 is a surname and a rank, not a full name.
    "people-commemorated": [("曹全碑", "曹全", 185), ("張遷碑", "張遷", 186), ("爨寶子碑", "爨寶子", 405)],
    # The lost original of 嶧山碑 is not the recut that the record describes.
    "lost-stones": [("西嶽華山廟碑", 165), ("董美人墓誌", 597), ("淳化閣帖", 992)],
    "reverses-and-sides": {("楚金禪師碑",), ("韓泰華題記",)},
    "main-text-and-heading": {("多寶塔碑", "顏真卿", "徐浩"), ("顏氏家廟碑", "顏真卿", "李陽冰")},
    # Not 孫秋生, 楊大眼 and 魏靈藏, whom only the titles name.
    "stated-values-only": {
        ("石門銘", "王遠書"),
        ("石門銘", "武阿仁刻"),
        ("始平公造像記", "孟達撰"),
        ("始平公造像記", "朱義章書"),
        ("孫秋生造像記", "孟廣達撰"),
        ("孫秋生造像記", "蕭顯慶書"),
    },
    "read-from-notes": {
        ("西嶽華山廟碑", "原石已毀"),
        ("董美人墓誌", "原石已毀"),
        ("淳化閣帖", "原版久佚"),
        ("楚金禪師碑", "刻於《多寶塔碑》碑陰"),
        ("韓泰華題記", "題在碑側"),
    },
    "where-stones-are-kept": [
        *((title, year, "曲阜市", "POINT(116.99 35.58)") for title, year in (("乙瑛碑", 153), ("禮器碑", 156))),
        *((title, 169, "曲阜市", "POINT(116.99 35.58)") for title in ("史晨前碑", "史晨後碑")),
        ("楊淮表紀", 173, "汉中市", "POINT(107.02 33.07)"),
        ("曹全碑", 185, "西安市", "POINT(108.94 34.34)"),
        ("張遷碑", 186, "泰山区", "POINT(117.14 36.19)"),
        ("爨寶子碑", 405, "曲靖市", "POINT(103.8 25.49)"),
        ("石門銘", 509, "汉中市", "POINT(107.02 33.07)"),
    ],
}


def check_answer(name, results):
    """Compare SPARQL results in JSON with the expected answer."""

    def value(term):
        return term and (int(term["value"]) if "datatype" in term and "#int" in term["datatype"] else term["value"])

    rows = [[row.get(variable) for variable in results["head"]["vars"]] for row in results["results"]["bindings"]]
    found = [tuple(value(term) for term in row if not term or term["type"] != "uri") for row in rows]
    expected = ANSWERS[name]
    assert (len(found), type(expected)(found)) == (len(expected), expected), f"{name} answered {found}"
