import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapian.chinese.measures import parse_extent, parse_sizes
from tapian.chinese.measures.extent import UNREAD_EXTENT
from tapian.chinese.measures.sizes import HISTORIC_UNIT, UNREAD_SIZE


def outline(sheet):
    marks = {"height": "H", "width": "W", "depth": "D", "diameter": "Ø"}
    sizes = [f"{mark}{getattr(sheet, name)}" for name, mark in marks.items() if getattr(sheet, name) is not None]
    return " ".join(filter(None, [sheet.part, f"{sheet.count}×" * (sheet.count > 1), *sizes]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # The examples of the rules
        ("2 张", "2 sheet"),
        ("1冊（32開，半開12行，行20字）", "1 volume, 32 opening"),
        ("1册1函", "1 volume, 1 case"),
        # Other catalogues
        ("十五軸", "15 scroll"),
        ("共十六开半", "16.5 opening"),
        ("1冊32開半開12行", "1 volume, 32 opening"),
        ("14开；碑文12开，其中序铭10开、合葬缘故2开；数字化图像33页", "14 opening"),
        ("2張（碑1張，額1張）", "2 sheet"),
        ("碑陽1張，碑陰1張", "2 sheet"),
        ("1張+2張", "3 sheet"),
        ("2張，附邵章題跋1張", "2 sheet"),
        ("1,200張", "1200 sheet"),
        ("1 rubbing (2 sheets)", "1 item, 2 sheet"),
        ("1 v. ([32] leaves)", "1 volume, 32 leaf"),
    ],
)
def test_an_extent_gives_one_total_for_each_unit(text, expected):
    parsed = parse_extent(text)
    assert ", ".join(f"{each.count} {each.unit.removeprefix('unit/')}" for each in parsed.values) == expected
    assert parsed.findings == ()


@pytest.mark.parametrize("text", ["2", "2-3張", "第3冊", "30餘開", "三開，四開", "三四十張"])
def test_an_extent_without_one_sure_count_is_reported(text):
    parsed = parse_extent(text)
    assert (parsed.values, [finding.problem for finding in parsed.findings]) == ((), [UNREAD_EXTENT])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # The examples of the rules
        ("300×100cm（碑）+40×30cm（额）", ["碑 H300 W100", "额 H40 W30"]),
        ("2（100×30cm）", ["2× H100 W30"]),
        ("30×20cm（半開墨紙）", ["半開墨紙 H30 W20"]),
        ("207*182cm", ["H207 W182"]),
        ("26.5×14.5×0.6cm", ["H26.5 W14.5 D0.6"]),
        # Words
        ("册高三十一点九厘米，宽十七点六厘米；帖芯高二十四厘米", ["册 H31.9 W17.6", "帖芯 H24"]),
        ("册宽16.3厘米，册高30.3厘米", ["册 H30.3 W16.3"]),
        ("册高38厘米，宽22厘米。碑阳三十开。馆藏号：L3268", ["册 H38 W22"]),
        ("縱30橫20公分", ["H30 W20"]),
        ("广20、高30厘米", ["H30 W20"]),
        ("直徑18.5cm", ["Ø18.5"]),
        ("口徑20厘米，高10厘米", ["口 Ø20", "H10"]),
        ("長50寬48厚10", ["H50 W48 D10"]),
        ("卷长1000厘米，高31.5厘米，帖芯长422厘米，宽25.5厘米", ["卷 H31.5 W1000", "帖芯 H25.5 W422"]),
        ("高廣均50厘米", ["H50 W50"]),
        ("帖芯约高25.3—25.4厘米、宽11.5厘米", ["帖芯 H25.4 W11.5"]),
        ("高30，字徑2厘米", ["H30"]),
        ("20cm（直徑）", ["Ø20"]),
        ("20×30cm（寬×高）", ["H30 W20"]),
        ("20cm（寬）×30cm（高）", ["H30 W20"]),
        ("2張：100×30cm，50×30cm", ["H100 W30", "H50 W30"]),
        # Units
        ("98.9 x64.1", ["H98.9 W64.1"]),
        ("３０．５０×２０ｃｍ", ["H30.5 W20"]),
        ("300x100mm", ["H30 W10"]),
        ("300×100+40×30mm", ["H30 W10", "H4 W3"]),
        ("300×100（單位：毫米）", ["H30 W10"]),
        ("高300（mm）寬100（mm）", ["H30 W10"]),
        ("高1.2米，寬60厘米", ["H120 W60"]),
        ("30cmx20cm", ["H30 W20"]),
        ("10 1/2 x 8 in.", ["H26.67 W20.32"]),
        ("30 x 20 cm (12 x 8 in.)", ["H30 W20"]),
        ("30 cm.", ["H30"]),
        ("20 cm in diameter", ["Ø20"]),
        # Lists and counts
        ("67×208;63×208.6", ["H67 W208", "H63 W208.6"]),
        ("30×20,40×30", ["H30 W20", "H40 W30"]),
        ("100×30cm×2", ["2× H100 W30"]),
        ("2張，各100×30cm", ["2× H100 W30"]),
        ("2（100×30cm）（碑）+40×30cm", ["碑 2× H100 W30", "H40 W30"]),
    ],
)
def test_sizes_are_read_by_sheet_in_centimetres(text, expected):
    parsed = parse_sizes(text)
    assert [outline(sheet) for sheet in parsed.values] == expected
    assert parsed.findings == ()


@pytest.mark.parametrize(
    "text",
    [
        "26,5 x 14,5 cm",
        "1,000×30",
        "高1米20",
        "30×?cm",
        "?×30cm",
        "300x100 px",
        "30",
        "1×2×3×4",
        "100-30cm",
        "0×0",
        "30.5.2×4",
    ],
)
def test_a_size_that_could_be_misread_is_reported(text):
    parsed = parse_sizes(text)
    assert (parsed.values, [finding.problem for finding in parsed.findings]) == ((), [UNREAD_SIZE])


def test_historic_units_are_reported_and_not_converted():
    parsed = parse_sizes("碑高三尺五寸，廣二尺；拓片100×30cm")
    assert [outline(sheet) for sheet in parsed.values] == ["拓片 H100 W30"]
    assert [(each.problem, each.value) for each in parsed.findings] == [(HISTORIC_UNIT, "碑高三尺五寸，廣二尺")]


lengths = st.decimals(min_value="0.1", max_value="2000", places=1)


@given(
    st.lists(st.tuples(lengths, lengths), min_size=1, max_size=4),
    st.sampled_from(["{0}×{1}cm", "{0} x {1}", "{0}*{1}公分", "高{0}厘米，寬{1}厘米", "横{1}、纵{0}cm"]),
    st.sampled_from(["+", ";", "； ", "。"]),
)
def test_sizes_come_back_as_they_were_written(sizes, form, separator):
    sheets = parse_sizes(separator.join(form.format(*size) for size in sizes)).values
    assert [(sheet.height, sheet.width) for sheet in sheets] == sizes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("高45厘米，殘寬18厘米", ["H45 W18"]),
        ("通高300厘米，碑身寬95厘米", ["H300 W95"]),
        ("高1.5、上寬0.7、下寬0.6米", ["H150 W70"]),
        ("碑高200厘米，額寬30厘米", ["碑 H200", "額 W30"]),
        ("K120.5 H33", []),
    ],
)
def test_the_measures_of_one_sheet_stay_together_and_a_shelfmark_is_no_size(text, expected):
    assert [outline(sheet) for sheet in parse_sizes(text).values] == expected
