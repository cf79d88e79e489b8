"""An event loop that can start processes. The one that Windows gives to each of several server workers cannot.

That loop must stay the server's, because Windows' other kind cannot accept on a socket that processes share.
"""

import asyncio
import functools
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")


class ProcessLoop:
    """Runs work on the caller's loop, or, once that has failed to start a process, on a loop in another thread."""

    def __init__(self) -> None:
        self._elsewhere: asyncio.AbstractEventLoop | None = None

    async def run(self, work: Callable[[], Coroutine[Any, Any, T]]) -> T:
        if self._elsewhere is None:
            try:
                return await work()
            except NotImplementedError:
                self._elsewhere = _loop_in_a_thread()
        return await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(work(), self._elsewhere))


@functools.cache
def _loop_in_a_thread() -> asyncio.AbstractEventLoop:
    made: Future[asyncio.AbstractEventLoop] = Future()

    def run() -> None:
        # Made in the main thread, Windows' loop would take over the server's signals.
        made.set_result(loop := asyncio.new_event_loop())
        loop.run_forever()

    threading.Thread(target=run, name="query workers", daemon=True).start()
    return made.result()
