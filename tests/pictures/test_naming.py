from pathlib import PurePosixPath

import pytest

from tapian.pictures.naming import CodeIndex, sort_key

CODES = ["A1", "A12", "A12-3", "善拓 7", "Or.8/45", "1", "12", "2019"]


@pytest.mark.parametrize(
    ("path", "records"),
    [
        ("A1.tif", ["A1"]),
        ("a-12.TIF", ["A12"]),
        ("Ａ１２_002.jpg", ["A12"]),
        ("A12-3.jpg", ["A12-3"]),
        ("A12-3/1.jpg", ["A12-3"]),
        ("A12-30.jpg", ["A12"]),
        ("A12b.jpg", ["A12"]),
        ("2019/A1/12.jpg", ["A1"]),
        ("某碑_善拓7_碑陰.tif", ["善拓 7"]),
        ("Or.8_45.tif", ["Or.8/45"]),
        ("Or.8/45.tif", ["Or.8/45"]),
        ("12/1.jpg", ["12"]),
        ("1_12.jpg", ["1"]),
        ("A123.jpg", []),
        ("BA1.jpg", []),
        ("B9/1.jpg", []),
        ("IMG_12.jpg", []),
        ("---.jpg", []),
        ("A1/A12.jpg", ["A1", "A12"]),
    ],
)
def test_a_name_means_the_records_whose_whole_codes_it_holds(path, records):
    assert sorted(CodeIndex((code, code) for code in CODES).match(PurePosixPath(path)).records) == records


@pytest.mark.parametrize(
    "names",
    [
        ["A1.tif", "A1-1.tif", "A1_2.jpg", "A1-2b.jpg", "A1-010.tif", "A1-11.tif"],
        ["A1/卷一/9.tif", "A1/卷一/10.tif", "A1/卷二/1.tif", "A1/卷三/1.tif", "A1/卷十/1.tif", "A1/卷十一/1.tif"],
        ["A1上冊.tif", "A1中册.tif", "A1下冊.tif"],
    ],
)
def test_scans_stand_in_the_order_in_which_people_count(names):
    backwards = names[::-1]
    assert sorted(backwards, key=sort_key) == names
