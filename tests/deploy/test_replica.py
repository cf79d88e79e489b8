import shutil
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tapian import Site
from tapian.cli import main
from tests.building import row, uri_of
from tests.deploy.rig import DEPLOY, TAPIAN, bound_by_permissions, needs, served, titles
from tests.pictures.scans import pictures, scan
from tests.serving import wait_until
from tests.web.visitor import visiting

pytestmark = [pytest.mark.slow, needs("rsync")]


def replicate(site, replica):
    return subprocess.run(["sh", DEPLOY / "replicate.sh", site.folder, replica], capture_output=True, text=True)


def allow_writing(folder, allowed):
    subprocess.run(["chmod", "-R", "u+w" if allowed else "a-w", folder], check=True)


def contents(folder):
    return {file: file.stat().st_mtime_ns for file in folder.rglob("*")}


@pytest.fixture
def replica(empty_site, publish, tmp_path):
    publish(row("A", "曹全碑"))
    assert replicate(empty_site, tmp_path / "replica").returncode == 0
    yield tmp_path / "replica"
    allow_writing(tmp_path / "replica", True)


def test_a_replica_serves_from_a_folder_that_it_cannot_write(empty_site, replica, tmp_path):
    assert {file.name for file in replica.iterdir()} == {"tapian.toml", "releases"}
    allow_writing(replica, False)
    assert subprocess.run(bound_by_permissions(["touch", replica / "x"]), capture_output=True).returncode
    before, path = contents(replica), uri_of(empty_site, "A").removeprefix(empty_site.settings.base_uri)
    with served(replica, tmp_path / "log", wrap=bound_by_permissions) as client:
        assert titles(client) == ["曹全碑"]
        for route in (f"{path}.html", f"{path}.ttl", "search?q=曹全"):
            assert "曹全碑" in client.get(route).raise_for_status().text
        routes = client.get("openapi.json").json()["paths"]
        for route in [route for route, methods in routes.items() if "get" in methods and "{" not in route]:
            assert client.get(route).status_code < 500, route
    assert contents(replica) == before


def test_a_replica_follows_releases_as_they_are_copied_in_and_fails_no_request(empty_site, publish, replica, tmp_path):
    done = threading.Event()
    with served(replica, tmp_path / "log") as client, ThreadPoolExecutor(1) as background:

        def keep_asking():
            counts = []
            while len(counts) < 3000 and not done.wait(0.02):
                counts.append(len(titles(client)))
                client.get("search?q=碑").raise_for_status()
            return counts

        asked = background.submit(keep_asking)
        try:
            for number in range(2, 6):
                publish(row(f"N{number}", f"第{number}碑"))
                assert replicate(empty_site, replica).returncode == 0
                assert client.get("healthz").json()["release"] == len(titles(client)) == number
        finally:
            done.set()
    assert asked.result() == sorted(asked.result())
    assert len(set(asked.result())) > 1
    assert {folder.name for folder in (replica / "releases").iterdir()} == {"4", "5", "CURRENT"}
    assert any(file.stat().st_nlink > 1 for file in (replica / "releases/5/store").glob("*.sst"))


def test_a_replica_whose_pointer_comes_too_early_keeps_to_its_release(empty_site, publish, replica, tmp_path):
    with served(replica, tmp_path / "log") as client:
        assert titles(client) == ["曹全碑"]
        publish(row("B", "張遷碑"))
        shutil.copy(empty_site.folder / "releases/CURRENT", replica / "releases")
        assert titles(client) == ["曹全碑"]
        assert replicate(empty_site, replica).returncode == 0
        assert titles(client) == ["張遷碑", "曹全碑"]


def test_the_overlay_is_copied_and_dropped_with_the_releases(empty_site, publish, replica):
    style = empty_site.folder / "service/static/local.css"
    style.parent.mkdir(parents=True)
    style.write_text("p {}")
    publish(row("B", "張遷碑"))
    replicate(empty_site, replica)
    assert (replica / "service/static/local.css").read_text() == "p {}"
    shutil.rmtree(empty_site.folder / "service")
    publish(row("C", "禮器碑"))
    replicate(empty_site, replica)
    assert not (replica / "service").exists()


def test_a_replica_gets_the_tiles_of_scans_and_not_their_index(empty_site, replica, tmp_path):
    scan(tmp_path / "scans" / "A.png")
    assert main(["images", "add", str(tmp_path / "scans"), "--site", str(empty_site.folder)]) == 0
    assert replicate(empty_site, replica).returncode == 0
    assert [file.name for file in (replica / "images").iterdir()] == ["tiles"]
    with visiting(Site(replica)) as visitor:
        assert visitor.get(pictures(empty_site, "A")[0].image_path).headers["content-type"] == "image/jpeg"


def test_dumps_are_copied_even_without_a_new_release(empty_site, replica):
    assert main(["export", "--site", str(empty_site.folder)]) == 0
    assert replicate(empty_site, replica).returncode == 0
    dump = "dumps/1/catalogue.nt.gz"
    assert (replica / dump).read_bytes() == (empty_site.folder / dump).read_bytes()
    assert [folder.name for folder in (replica / "dumps").iterdir()] == ["1"]


def test_a_release_that_is_pruned_while_it_is_copied_never_becomes_current(empty_site, publish, replica):
    publish(row("B", "張遷碑"))
    (empty_site.folder / "releases/2/release.json").unlink()
    assert replicate(empty_site, replica).returncode
    assert (replica / "releases/CURRENT").read_text() == "1\n"


def test_another_release_of_the_same_number_is_not_taken_for_the_one_in_hand(empty_site, replica):
    assert replicate(empty_site, replica).returncode == 0
    manifest = empty_site.folder / "releases/1/release.json"
    with empty_site.release() as release:
        manifest.write_text(manifest.read_text().replace(release.manifest.token, "0" * 16))
    assert "another release 1" in replicate(empty_site, replica).stderr


def test_nothing_is_copied_over_a_site(empty_site, replica):
    assert "no replica" in replicate(empty_site, empty_site.folder).stderr


def test_a_replica_without_a_release_is_not_given_an_empty_one(replica):
    (replica / "releases/CURRENT").unlink()
    command = ["serve", "--site", str(replica), "--port", "0"]
    assert subprocess.run([*TAPIAN, *command], capture_output=True, timeout=60).returncode == 2
    assert not (replica / "catalogue.sqlite").exists()


def test_a_replica_refuses_to_be_changed(replica):
    assert main(["rebuild", "--site", str(replica)]) == 2
    assert not (replica / "catalogue.sqlite").exists()


def test_several_workers_share_one_port_follow_a_release_and_end_together(empty_site, publish, tmp_path):
    publish(row("A", "曹全碑"))
    with served(empty_site.folder, tmp_path / "log", "--workers", 2) as client:
        client.headers["Connection"] = "close"
        assert titles(client) == ["曹全碑"]
        publish(row("B", "張遷碑"))
        assert {client.get("healthz").json()["release"] for _ in range(8)} == {2}
        children = psutil.Process(client.process.pid).children(recursive=True)
        assert sum("--multiprocessing-fork" in child.cmdline() for child in children) == 2
    assert client.process.returncode == 0
    wait_until(lambda: not any(child.is_running() and child.status() != "zombie" for child in children))
