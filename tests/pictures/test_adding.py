import shutil

import pytest

from tapian import Effort, Site, TapianError
from tapian.cli import main
from tapian.pictures import tiling
from tapian.pictures.adding import add_scans, remove_scans
from tests.building import row
from tests.pictures.scans import manifest_of, pictures, scan, widths
from tests.web.visitor import visiting

pytestmark = pytest.mark.usefixtures("few_definitions")

ROWS = [row("R1", "甲碑", 索书号="拓 1"), row("R2", "乙碑", 索书号="拓 2"), row("R3", "丙碑", 索书号="拓 3")]


@pytest.fixture
def site(empty_site, publish):
    publish(*ROWS)
    return empty_site


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "scans"


def found(outcome):
    return sorted((one.finding.problem.code, one.key or one.location.file[-7:]) for one in outcome.report.remarks())


def test_the_command_reports_both_sides_and_a_broken_scan_costs_no_other(site, folder, tmp_path, capsys):
    for name, width in {"拓1/10.tif": 30, "拓1/2.jpg": 20, "R2.png": 40, "R9.png": 50, ".R3.png": 60}.items():
        scan(folder / name, width)
    (folder / "拓1" / "1.tif").write_bytes(b"II*\0 broken")
    (folder / "R3.jp2").write_bytes(b"\0\0\0\x0cjP  ")
    (folder / "notes.txt").write_text("R3")
    (folder / "loop").symlink_to(folder)
    before = {file: (file.read_bytes(), file.stat().st_mtime_ns) for file in folder.rglob("*.*")}

    report = tmp_path / "scans.csv"
    assert main(["images", "add", str(folder), "--site", str(site.folder), "--report", str(report)]) == 1
    assert [widths(site, one) for one in ("R1", "R2", "R3")] == [[20, 30], [40], []]
    assert "6 scans: 3 added, 0 unchanged, 3 refused." in capsys.readouterr().err
    assert all(name in report.read_text(encoding="utf-8") for name in ("R9.png", "1.tif", "R3.jp2", "丙碑"))
    assert {file: (file.read_bytes(), file.stat().st_mtime_ns) for file in folder.rglob("*.*")} == before


def test_a_stopped_run_goes_on_without_cutting_anything_twice(site, folder, tmp_path, monkeypatch):
    for number in (1, 2, 3):
        scan(folder / f"R{number}.png", 10 * number)
    cut, real = [], tiling.cut
    monkeypatch.setattr(tiling, "cut", lambda file, *rest: cut.append(file.name) or real(file, *rest))

    def stop_at_the_third(step, done, total):
        if (step, done, total) == ("tiling", 2, 3):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        add_scans(site, folder, effort=Effort(progress=stop_at_the_third))
    outcome = add_scans(site, folder)
    assert (outcome.added, outcome.unchanged) == (1, 2)
    shutil.copytree(folder, tmp_path / "elsewhere" / "box", copy_function=shutil.copy)
    assert add_scans(site, tmp_path / "elsewhere").report.release is None
    assert cut == ["R1.png", "R2.png", "R3.png"]
    assert [widths(site, f"R{number}") for number in (1, 2, 3)] == [[10], [20], [30]]


def test_leaves_are_added_replaced_and_removed(site, folder):
    scan(folder / "R1" / "1.png", 10)
    scan(folder / "R1" / "3.png", 30)
    add_scans(site, folder)
    scan(folder / "R1" / "2.png", 20)
    add_scans(site, folder / "R1")
    assert widths(site, "R1") == [10, 20, 30]
    scan(folder / "R1" / "3.png", 35)
    assert ("scan-replaced", "1/3.png") in found(add_scans(site, folder))
    assert widths(site, "R1") == [10, 20, 35]
    assert len(list(site.folder.rglob("default.jpg"))) == 3

    with pytest.raises(TapianError, match=r"R9: .*no record has it"):
        remove_scans(site, ["R1", "R9"])
    assert widths(site, "R1") == [10, 20, 35]
    assert main(["images", "remove", "拓1", "--site", str(site.folder)]) == 0
    assert widths(site, "R1") == list(site.folder.rglob("default.jpg")) == []


def test_a_name_that_two_records_or_two_scans_have_is_not_guessed_at(site, folder, publish):
    publish(row("X1", "丁碑", 索书号="拓 1"), source="other")
    scan(folder / "拓1.png", 10)
    scan(folder / "a" / "R2.png", 20)
    scan(folder / "b" / "R2.png", 25)
    assert {("scan-of-several-records", "/拓1.png"), ("scan-name-repeated", "/R2.png")} < set(
        found(add_scans(site, folder))
    )
    assert [widths(site, one) for one in ("R1", "X1", "R2")] == [[], [], [20]]
    add_scans(site, folder, source="other")
    assert [widths(site, one) for one in ("R1", "X1")] == [[], [10]]


def test_scans_follow_renumbered_records_though_the_files_keep_the_old_numbers(site, folder, publish):
    scan(folder / "R1.png", 10)
    add_scans(site, folder)
    publish(*({**one, "标识符": number} for one, number in zip(ROWS, ["R2", "R3", "R1"], strict=True)), yes=True)
    assert [widths(site, one) for one in ("R1", "R2")] == [[], [10]]
    assert ("scan-held-by-another-record", "/R1.png") in found(add_scans(site, folder))
    assert [widths(site, one) for one in ("R1", "R2")] == [[], [10]]


def test_scans_follow_a_record_whose_uri_redirects_and_come_back_with_a_rollback(empty_site, folder, publish):
    site = empty_site
    publish({"题名": "甲碑", "索书号": "拓 1"})
    scan(folder / "拓1.png", 10)
    add_scans(site, folder)
    old = manifest_of(site, "拓 1")
    publish(ROWS[0])
    assert widths(site, "R1") == [10]
    with visiting(site) as visitor:
        moved = visitor.get(old)
        assert (moved.status_code, moved.headers["location"]) == (301, manifest_of(site, "R1"))
    assert add_scans(site, folder).unchanged == 1
    scan(folder / "R1-2.png", 20)
    add_scans(site, folder)
    site.rollback(2)
    assert (manifest_of(site, "拓 1"), sorted(widths(site, "拓 1"))) == (old, [10, 20])


def test_nothing_of_a_withdrawn_record_is_served_until_it_returns(site, folder, publish):
    scan(folder / "R1.png")
    add_scans(site, folder)
    (picture,), manifest = pictures(site, "R1"), manifest_of(site, "R1")
    record = manifest.split("/")[2]
    paths = [manifest, f"/compare?a={record}&b={record}", f"{picture.path}/info.json", picture.image_path]
    with visiting(site) as visitor:
        publish(*ROWS[1:], replace=True, yes=True)
        assert [visitor.get(path).status_code for path in paths] == [410, 410, 404, 404]
        assert visitor.get("/iiif/collection").json()["items"] == []
        site.rollback()
        assert [visitor.get(path).status_code for path in paths] == [200] * 4


def test_the_catalogue_and_the_images_folder_restore_a_site_with_the_same_datestamps(site, folder, tmp_path):
    def state(one):
        with one.release() as release:
            return sorted(map(str, release.store)), release.index.execute("SELECT * FROM item").fetchall()

    scan(folder / "R1.png", 10)
    add_scans(site, folder)
    assert sorted(modified for *_, modified in state(site)[1]) == [1, 1, 2]
    shutil.copytree(site.folder / "images", tmp_path / "restored" / "images")
    shutil.copy(site.folder / "catalogue.sqlite", tmp_path / "restored")
    restored = Site(tmp_path / "restored")
    restored.rebuild()
    assert state(restored) == state(site)

    shutil.rmtree(restored.folder / "images" / "tiles")
    add_scans(restored, folder)
    with visiting(restored) as visitor:
        assert visitor.get(pictures(site, "R1")[0].image_path).status_code == 200


def test_the_site_may_lie_within_the_folder_and_its_tiles_are_no_scans(site, tmp_path):
    scan(tmp_path / "R1.png")
    assert [add_scans(site, tmp_path).report.read for _ in range(2)] == [1, 1]
    with pytest.raises(TapianError, match="holds no TIFF"):
        add_scans(site, site.folder)
