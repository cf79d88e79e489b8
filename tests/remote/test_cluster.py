import itertools
import os
import shutil
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

import tapian
from tapian import Effort, Site, TapianError, definitions
from tapian.cli import main
from tapian.pipeline import batches
from tapian.remote.cluster import Cluster, cluster
from tests.building import ask, row, sheet
from tests.processes import free_ports, running
from tests.serving import wait_until

distributed = pytest.importorskip("distributed", reason="needs Dask: pip install 'tapian[dask]'")

EXAMPLES = Path(__file__).parents[2] / "examples/catalogue.csv"
# Even with no dashboard, each part listens for HTTP, by default on every interface.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Dask:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        (port,) = free_ports(1)
        self.address = f"tcp://127.0.0.1:{port}"
        self.scheduler = self._start("dask_scheduler", ["--port", port], port)
        self.client = stack.enter_context(distributed.Client(self.address, set_as_default=False, timeout=30))

    def _start(self, part, flags, port, **environment):
        command = [sys.executable, "-m", f"distributed.cli.{part}", *LOOPBACK, *flags]
        options = {"cwd": self.folder, "env": {**os.environ, "TMPDIR": str(self.folder), **environment}}
        return self.stack.enter_context(running(command, self.folder / f"{port}.log", port, patience_s=90, **options))

    def add_worker(self, **environment):
        (port,) = free_ports(1)
        flags = [self.address, "--worker-port", port, "--no-nanny", "--nthreads", 1, "--memory-limit", 0]
        worker = self._start("dask_worker", flags, port, **environment)
        worker.address = f"tcp://127.0.0.1:{port}"
        wait_until(lambda: worker.address in self.client.nthreads())
        return worker


@contextmanager
def dask_in(folder):
    with ExitStack() as stack:
        yield Dask(folder, stack)


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with dask_in(tmp_path_factory.mktemp("dask")) as started:
        started.add_worker()
        yield started


@contextmanager
def one_more_worker(dask, **environment):
    worker = dask.add_worker(**environment)
    try:
        yield worker
    finally:
        worker.kill()
        wait_until(lambda: worker.address not in dask.client.nthreads())


def test_two_workers_convert_byte_for_byte_as_one_process_does_even_if_one_is_killed(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_SIZE", 3)
    names = itertools.count()

    def convert(*flags):
        output = tmp_path / f"{next(names)}.nt"
        assert main(["convert", str(EXAMPLES), "-o", str(output), *flags]) == 0
        return output.read_bytes()

    alone = convert("--jobs", "1")
    assert alone.count(b"\n") > 1000
    with one_more_worker(dask) as doomed, ThreadPoolExecutor(1) as background:
        dask.client.get_task_stream()  # starts the record
        assert convert("--scheduler", dask.address) == alone
        workers = [task["worker"] for task in dask.client.get_task_stream()]
        assert len(workers) > 44 / 3
        assert len(set(workers)) == 2

        # Frozen as the batches begin, the worker is sure to hold some of them when it is killed.
        real_paired = batches._paired

        def freeze_after_the_first_batch(*arguments):
            doomed.send_signal(signal.SIGSTOP)
            frozen.append(True)
            return real_paired(*arguments)

        frozen = []
        monkeypatch.setattr(batches, "_paired", freeze_after_the_first_batch)
        converted = background.submit(convert, "--scheduler", dask.address)
        wait_until(lambda: frozen and dask.client.processing()[doomed.address])
        assert not converted.done()
        doomed.kill()
        assert converted.result(120) == alone


def test_the_overlay_travels_with_the_work(dask, empty_site, tmp_path):
    (empty_site.folder / "vocab").mkdir()
    (empty_site.folder / "vocab/script.ttl").write_text(
        definitions.path("vocab/script.ttl").read_text()
        + '\n<https://w3id.org/tapian/vocab/script/seal> skos:altLabel "蟲魚體"@zh-hant .'
    )
    with cluster(dask.address) as executor:
        empty_site.import_files(sheet(tmp_path, row("A", "某碑", 书体="蟲魚體")), effort=Effort(executor=executor))
        assert ask(empty_site, "[] a tp:Inscription ; tp:script ?script") == [
            "https://w3id.org/tapian/vocab/script/seal"
        ]

        # The workers here could read the site's folder, so see that they use a copy of their own.
        overlay = definitions.overlay_in(empty_site.folder)
        there = executor.submit(getattr, overlay, "folder").result()
        assert there.is_relative_to(dask.folder)
        assert (there / "vocab/script.ttl").read_bytes() == (empty_site.folder / "vocab/script.ttl").read_bytes()

        (empty_site.folder / "vocab/script.ttl").unlink()
        empty_site.rebuild(Effort(executor=executor))
        assert ask(empty_site, "[] a tp:Inscription ; tp:script ?script") == []


def test_an_error_on_a_worker_is_told_as_it_would_be_here(dask, tmp_path):
    with cluster(dask.address) as executor, pytest.raises(TapianError, match="not a site"):
        executor.submit(Site, tmp_path).result()


def other_definitions(folder):
    shutil.copytree(Path(tapian.__file__).parent, folder / "tapian")
    for name in definitions.FOLDERS:
        shutil.copytree(definitions.BUILT_IN / name, folder / name)
    with (folder / "vocab/script.ttl").open("a") as file:
        file.write("# changed\n")


def other_version(folder):
    (folder / "tapian-0.0.1.dist-info").mkdir()
    (folder / "tapian-0.0.1.dist-info/METADATA").write_text("Name: tapian\nVersion: 0.0.1\n")


def no_tapian(folder):
    (folder / "tapian.py").write_text("raise ImportError")


@pytest.mark.parametrize(
    ("install", "told"), [(other_definitions, "Tapian"), (other_version, "Tapian 0.0.1"), (no_tapian, "no Tapian")]
)
@pytest.mark.slow
def test_a_worker_with_another_tapian_is_refused_even_if_it_joins_late(dask, tmp_path, capsys, install, told):
    install(tmp_path)
    with cluster(dask.address) as early, one_more_worker(dask, PYTHONPATH=str(tmp_path)) as stranger:
        assert main(["validate", str(EXAMPLES), "--scheduler", dask.address]) == 2
        assert f"the worker at {stranger.address} has {told}" in capsys.readouterr().err
        errands = [early.submit(time.sleep, 0.1) for _ in range(6)]
        assert any("install the same" in str(errand.exception()) for errand in errands)


@pytest.mark.slow
def test_a_cluster_that_falls_apart_ends_the_work_with_a_reason(tmp_path, monkeypatch):
    with dask_in(tmp_path) as own:
        with pytest.raises(TapianError, match="no worker for 1 s"):
            Cluster(own.client, own.address, patience_s=1)
        worker = own.add_worker()
        with cluster(own.address) as executor:
            worker.kill()
            # Short patience for this step alone: a busy machine may be slow to connect.
            with monkeypatch.context() as patch, pytest.raises(TapianError, match="no worker"):  # noqa: PT012
                patch.setattr(executor, "_patience_s", 1)
                executor.submit(abs, -1).result(90)
            waiting = executor.submit(abs, -1)
            own.client.close()
            own.scheduler.kill()
            with pytest.raises(TapianError, match="lost the scheduler"):
                waiting.result(120)
    with pytest.raises(TapianError, match="cannot reach"), cluster(own.address, patience_s=0.2):
        pass
