"""A Dask cluster as an `Executor`, for workers that have Tapian but not the site's folder."""

import atexit
import functools
import hashlib
import io
import pickle
import shutil
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from tapian import definitions
from tapian.errors import TapianError
from tapian.site.settings import Settings
from tapian.site.staleness import fingerprint
from tapian.translation import Message

P = ParamSpec("P")
T = TypeVar("T")

_CONNECT_S = 10
_PATIENCE_S = 60  # without any worker
_LOOK_S = 1
_MOST_UNDER_WAY = 1024


@functools.cache
def edition() -> str:
    """Stands for all that is installed and shapes a draft: Tapian's code, its built-in definitions, the pinyin."""
    with definitions.using(None):
        return f"Tapian {version('tapian')} ({fingerprint(Settings())[:8]}) with pypinyin {version('pypinyin')}"


class _Packer(pickle.Pickler):
    """Puts an overlay's files wherever the work names its folder."""

    def reducer_override(self, value: object) -> Any:
        return (_unpacked, (_packed(value),)) if isinstance(value, definitions.Overlay) else NotImplemented


@functools.lru_cache(maxsize=4)
def _packed(overlay: definitions.Overlay) -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packed:
        for name in (name for name in definitions.FOLDERS if name != "service"):
            for file in sorted(file for file in (overlay.folder / name).rglob("*") if file.is_file()):
                entry = zipfile.ZipInfo(file.relative_to(overlay.folder).as_posix())
                packed.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED)
    return archive.getvalue()


@functools.cache
def _unpacked(archive: bytes) -> definitions.Overlay:
    folder = Path(tempfile.mkdtemp(prefix="tapian-overlay-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with zipfile.ZipFile(io.BytesIO(archive)) as packed:
        packed.extractall(folder)
    return definitions.Overlay(folder, int.from_bytes(hashlib.sha256(archive).digest()[:7]))


def _errand() -> Callable[[str, bytes], tuple[str, str, bytes]]:
    """What a worker runs. A nested function travels as code, and so runs where Tapian is missing or different."""

    def draft(wanted: str, work: bytes) -> tuple[str, str, bytes]:
        import pickle

        from distributed import get_worker

        address, found = get_worker().address, ""
        try:
            from tapian.errors import TapianError
            from tapian.remote.cluster import edition
        except ImportError:
            return address, found, b""
        if (found := edition()) != wanted or not work:
            return address, found, b""
        try:
            return address, found, pickle.dumps(pickle.loads(work)())
        except TapianError as error:
            return address, found, pickle.dumps(TapianError(str(error)))

    return draft


class Cluster(Executor):
    """Work that a lost worker held is done again by another. Work and results pass the scheduler as plain bytes."""

    def __init__(self, client: Any, address: str, patience_s: float) -> None:
        self._client, self._address, self._patience_s = client, address, patience_s
        self._waiters = ThreadPoolExecutor(_MOST_UNDER_WAY)
        self._closed = False
        self._await_workers()
        self.threads: int = sum(client.nthreads().values())
        # Each errand checks again, for workers that join later.
        for worker in client.nthreads():
            errand = client.submit(_errand(), edition(), b"", pure=False, workers=[worker], allow_other_workers=True)
            self._answer(errand)

    def submit(self, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        work = io.BytesIO()
        _Packer(work).dump(functools.partial(function, *args, **kwargs))
        with self._explained():
            errand = self._client.submit(_errand(), edition(), work.getvalue(), pure=False)
        return self._waiters.submit(self._result, errand)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed = True
        self._waiters.shutdown(wait, cancel_futures=cancel_futures)

    def _result(self, errand: Any) -> Any:
        result = pickle.loads(self._answer(errand))
        if isinstance(result, TapianError):
            raise result
        return result

    def _answer(self, errand: Any) -> bytes:
        with self._explained():
            while True:
                try:
                    errand.exception(_LOOK_S)  # waits for it without fetching it
                    # Its worker may yet be lost with it.
                    worker, found, answer = errand.result(self._patience_s)
                    break
                except TimeoutError:
                    self._await_workers()
        if found != edition():
            raise TapianError(
                "the worker at {worker} has {found}, but this is {edition}; install the same on each",
                worker=worker,
                found=found or Message("no Tapian that can work for a cluster"),
                edition=edition(),
            )
        return bytes(answer)

    def _await_workers(self) -> None:
        """Dask itself would wait for ever."""
        deadline = time.monotonic() + self._patience_s
        while not self._closed and time.monotonic() < deadline:
            if self._client.nthreads():
                return
            time.sleep(_LOOK_S / 4)
        raise TapianError(
            "the scheduler at {address} has had no worker for {patience_s:g} s",
            address=self._address,
            patience_s=self._patience_s,
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            raise TapianError("one batch of records ended several workers in turn; are they short of memory?") from None
        except TapianError:
            raise
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise TapianError("lost the scheduler at {address} ({error})", address=self._address, error=error) from None


@contextmanager
def cluster(address: str, *, patience_s: float = _PATIENCE_S) -> Iterator[Cluster]:
    """The cluster whose scheduler is at an address such as ``tcp://127.0.0.1:8786``, once its workers are checked."""
    try:
        from distributed import Client
    except ImportError:
        raise TapianError("--scheduler needs Dask: pip install 'tapian[dask]'") from None
    try:
        client = Client(address, timeout=min(_CONNECT_S, patience_s), set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise TapianError("cannot reach a Dask scheduler at {address}: {error}", address=address, error=error) from None
    try:
        executor = Cluster(client, address, patience_s)
        try:
            yield executor
        finally:
            executor.shutdown(wait=False, cancel_futures=True)
    finally:
        with suppress(OSError):
            client.close()  # type: ignore[no-untyped-call]
