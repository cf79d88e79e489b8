import struct
import zlib

import pytest
import pyvips

from tapian.pictures import tiling
from tapian.pictures.problems import RefusedScanError
from tests.pictures.scans import scan


def cut(file):
    """The picture, and its largest whole."""
    folder = file.parent / "tiles" / "ab" / "abc"
    picture = tiling.cut(file, "abc", folder)
    return picture, pyvips.Image.jpegload(str(folder / "full" / str(picture.largest) / "0" / "default.jpg"))


def refusal(file):
    with pytest.raises(RefusedScanError) as refused:
        cut(file)
    assert list((file.parent / "tiles").iterdir()) == []
    return refused.value.finding.problem.code


def orange():
    return (pyvips.Image.black(40, 30) + [200, 120, 40]).cast("uchar").copy(interpretation="srgb")  # noqa: RUF005


@pytest.mark.parametrize(
    ("name", "make", "colour"),
    [
        ("plain[1].webp", orange, [200, 120, 40]),
        ("deep.tif", lambda: orange().colourspace("rgb16"), [200, 120, 40]),
        ("deep-grey.png", lambda: (orange()[0] * 257).cast("ushort").copy(interpretation="grey16"), [200]),
        ("wide-gamut.tif", lambda: orange().icc_transform("p3", input_profile="srgb"), [200, 120, 40]),
        ("clear.png", lambda: orange().bandjoin(0), [255, 255, 255]),
    ],
)
def test_colours_come_out_as_a_screen_shows_them(tmp_path, name, make, colour):
    (file := tmp_path / name).write_bytes(make().write_to_buffer(file.suffix))
    assert cut(file)[1](20, 15) == pytest.approx(colour, abs=4)


def test_a_photograph_is_set_upright_and_loses_its_metadata(tmp_path):
    image = pyvips.Image.black(60, 40).insert(pyvips.Image.black(20, 20) + 255, 0, 0).cast("uchar").copy()
    image.set_type(pyvips.GValue.gint_type, "orientation", 6)  # a quarter turn to the right
    image.set_type(pyvips.GValue.gstr_type, "exif-ifd0-Artist", "Private Name")
    image.jpegsave(str(tmp_path / "a.jpg"))
    assert b"Private Name" in (tmp_path / "a.jpg").read_bytes()
    picture, whole = cut(tmp_path / "a.jpg")
    assert picture.size == (40, 60)
    assert whole(30, 10)[0] > 240 > 15 > whole(10, 10)[0]
    assert not any(b"Private Name" in file.read_bytes() for file in (tmp_path / "tiles").rglob("*.*"))


@pytest.mark.parametrize("suffix", [".jpg", ".png", ".tif", ".webp"])
def test_a_file_that_is_cut_short_is_refused_and_not_filled_with_grey(tmp_path, suffix):
    content = pyvips.Image.gaussnoise(700, 700).cast("uchar").write_to_buffer(suffix)
    (file := tmp_path / f"a{suffix}").write_bytes(content[: len(content) * 2 // 3])
    assert refusal(file) == "scan-unreadable"


@pytest.mark.parametrize("content", [b"", b"%PDF-1.4", b'<svg xmlns="http://www.w3.org/2000/svg"/>'])
def test_another_format_is_refused_whatever_its_name(tmp_path, content):
    (tmp_path / "a.jpg").write_bytes(content)
    assert refusal(tmp_path / "a.jpg") == "scan-format"


@pytest.mark.parametrize(("width", "height", "interlace"), [(70_000, 70_000, 0), (600_000, 9, 0), (20_000, 20_000, 1)])
def test_too_many_pixels_are_refused_by_the_header_alone(tmp_path, width, height, interlace):
    content = scan(tmp_path / "a.png").read_bytes()
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, interlace)
    (tmp_path / "a.png").write_bytes(content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:])
    assert refusal(tmp_path / "a.png") == "scan-too-large"


def test_a_tiff_of_several_pages_is_refused_but_a_pyramid_is_one_picture(tmp_path):
    assert refusal(scan(tmp_path / "pages.tif", 60, 80, page_height=40)) == "scan-of-several-pages"
    assert cut(scan(tmp_path / "pyramid.tif", 601, 400, pyramid=True, tile=True))[0].size == (601, 400)
