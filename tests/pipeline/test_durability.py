"""An import ends in one switch or changes nothing, however it is stopped."""

import json
import random
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager

import httpx
import pytest

from tapian import Site, TapianError
from tapian.web import create_app
from tests.building import row, sheet, statements, uri_of
from tests.commands import ROOT
from tests.serving import serve
from tests.sizes import size

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL and resource limits")

# Forks an import for each line that it reads, so that the tables are loaded once, and kills it after that share of
# the time that a whole import takes. It answers with whether the import was still running.
KILLER = """
import os, signal, sys, time
from tapian import Site
from tapian.rdf.published_definitions import definition_triples

folder, file = sys.argv[1:]
definition_triples()
with Site.scratch() as site:
    site.import_files(file, dry_run=True)
whole = 60
for line in sys.stdin:
    started, child = time.monotonic(), os.fork()
    if not child:
        Site(folder).import_files(file, replace=True)
        os._exit(0)
    if line.strip() == "whole":
        status = os.waitpid(child, 0)[1]
        whole = time.monotonic() - started
    else:
        time.sleep(float(line) * whole)
        os.kill(child, signal.SIGKILL)
        status = os.waitpid(child, 0)[1]
    print(os.waitstatus_to_exitcode(status), flush=True)
"""

# Imports once for each line that it reads, with that many bytes as the limit of a file's size.
LIMITED = """
import json, resource, sys
from tapian import Site, TapianError

folder, file = sys.argv[1:]
ceiling = resource.getrlimit(resource.RLIMIT_FSIZE)[1]
sys.dont_write_bytecode = True
for line in sys.stdin:
    site, answer = Site(folder), None
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(line), ceiling))
    try:
        site.import_files(file, replace=True)
    except TapianError as error:
        answer = str(error)
    resource.setrlimit(resource.RLIMIT_FSIZE, (ceiling, ceiling))
    print(json.dumps(answer), flush=True)
"""


def catalogue(folder, edition, count=30):
    rows = [row(f"R{n}", f"{edition}第{n}碑", 责任者=f"王{'甲乙丙'[n % 3]}書", 合裱=f"R{n + 1}") for n in range(count)]
    return sheet(folder, *rows)


def served(site):
    with site.release() as release:
        items = release.index.execute("SELECT count(*) FROM item WHERE NOT deleted").fetchone()[0]
    return statements(site), items


@pytest.fixture
def editions(empty_site, tmp_path):
    """A site with one edition, a copy of it to go back to, the next edition's file, and what each serves."""
    empty_site.import_files(catalogue(tmp_path, "舊"))
    shutil.copytree(empty_site.folder, tmp_path / "before")
    file = catalogue(tmp_path, "新", 28)
    old = served(empty_site)
    empty_site.import_files(file, replace=True)

    def go_back():
        shutil.rmtree(empty_site.folder)
        shutil.copytree(tmp_path / "before", empty_site.folder)

    return file, old, served(empty_site), go_back


@posix_only
@pytest.mark.slow
def test_killed_at_any_moment_the_site_serves_one_whole_release_and_the_next_import_succeeds(empty_site, editions):
    file, old, new, go_back = editions
    moments, killed, wanted = random.Random(5), 0, size(4, 50)
    command = [sys.executable, "-c", KILLER, empty_site.folder, file]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=ROOT) as killer:

        def run(moment):
            go_back()
            print(moment, file=killer.stdin, flush=True)
            return int(killer.stdout.readline())

        for attempt in range(400):
            # The machine's pace varies, so the time of a whole import is taken again now and then.
            if attempt % 20 == 0:
                assert run("whole") == 0
            killed += run(moments.random()) == -9
            assert served(empty_site) in (old, new)
            empty_site.import_files(file, replace=True)
            assert served(empty_site) == new
            if killed == wanted:
                break
    assert killed == wanted


@pytest.mark.parametrize("step", ["rename", "replace"])
@pytest.mark.slow
def test_stopped_just_before_the_commit_or_the_switch_the_next_import_finishes_the_work(empty_site, editions, step):
    file, old, new, go_back = editions
    go_back()
    stop = f"import os, sys, tapian\nos.{step} = lambda *_: os._exit(9)\n"
    work = "tapian.Site(sys.argv[1]).import_files(sys.argv[2], replace=True)"
    assert subprocess.run([sys.executable, "-c", stop + work, empty_site.folder, file], check=False).returncode == 9
    assert served(empty_site) == old
    empty_site.import_files(file, replace=True)
    assert served(empty_site) == new


@contextmanager
def limited_files(folder, file):
    """Yields a function that imports while no file may pass so many kilobytes, and returns the error, if any."""
    command = [sys.executable, "-c", LIMITED, folder / "site", file]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=ROOT) as child:

        def run(kilobytes):
            print(kilobytes * 1024, file=child.stdin, flush=True)
            error = json.loads(child.stdout.readline())
            assert error is None or "File too large" in error or "disk I/O error" in error
            return error

        yield run


@contextmanager
def small_disk(folder, file):
    """The same with so many kilobytes left on a real disk, for those who may mount one."""
    mount = ["mount", "-t", "tmpfs", "-o", "size=24m", "tmpfs", folder]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True, check=False).returncode:
        with limited_files(folder, file) as run:
            yield run
        return

    def run(kilobytes):
        (folder / "filler").write_bytes(bytes(shutil.disk_usage(folder).free - kilobytes * 1024))
        try:
            Site(folder / "site").import_files(file, replace=True)
        except TapianError as error:
            assert "full" in str(error) or "No space left" in str(error)  # noqa: PT017 (it may as well succeed)
            return str(error)
        finally:
            (folder / "filler").unlink()

    try:
        yield run
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


@posix_only
@pytest.mark.parametrize("shortage", size([limited_files], [limited_files, small_disk]))
@pytest.mark.slow
def test_with_no_room_to_write_the_site_serves_one_whole_release_and_the_next_import_succeeds(
    shortage, editions, tmp_path
):
    file, old, new, _ = editions
    disk, failures = tmp_path / "disk", 0
    disk.mkdir()
    with shortage(disk, file) as import_within:
        for kilobytes in size((0, 8, 40, 100, 350, 4000), (0, 8, 40, 100, 200, 350, 500, 700, 900, 1200, 1600, 4000)):
            shutil.rmtree(disk / "site", ignore_errors=True)
            site = Site(shutil.copytree(tmp_path / "before", disk / "site"))
            failed = import_within(kilobytes) is not None
            failures += failed
            assert served(site) == (old if failed else new)
            site.import_files(file, replace=True)
            assert served(site) == new
    assert failures > 3


@pytest.mark.slow
def test_requests_during_a_switch_never_fail(tmp_path):
    site = Site.create(tmp_path / "site", releases_kept=1)
    site.import_files(catalogue(tmp_path, "第0版"))
    path = uri_of(site, "R1").removeprefix(site.settings.base_uri)
    counting = "sparql?query=SELECT (COUNT(*) AS ?n) { ?r a tp:Rubbing }&format=csv"
    done, answers = threading.Event(), []

    def keep_asking(address, target):
        with httpx.Client(timeout=60) as client:
            for _ in range(20_000):
                answers.append((target, client.get(address + target)))
                if done.is_set():
                    return

    with serve(create_app(site)) as address:
        address = address.rstrip("/") + "/"
        targets = (f"{path}.ttl", f"{path}.html", counting, "search?q=碑")
        readers = [threading.Thread(target=keep_asking, args=(address, target)) for target in targets]
        for reader in readers:
            reader.start()
        try:
            for edition in range(1, 6):
                site.import_files(catalogue(tmp_path, f"第{edition}版"))
        finally:
            done.set()
            for reader in readers:
                reader.join()
        assert "第5版" in httpx.get(address + targets[0], timeout=60).text
    assert {(target, answer.status_code) for target, answer in answers} == {(target, 200) for target in targets}
    assert {answer.text.split()[1] for target, answer in answers if target == counting} == {"30"}
    assert len({answer.text for target, answer in answers if target == targets[0]}) > 2
