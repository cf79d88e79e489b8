"""Runs an ASGI app under a real uvicorn, on a free loopback port."""

import socket
import threading
import time
from contextlib import contextmanager

import uvicorn

PATIENCE_S = 90  # only a failing test waits so long, and a busy machine must not fail one


@contextmanager
def serve(app, **options):
    """Yields the server's address, such as ``http://127.0.0.1:40123``. The options go to ``uvicorn.Config``."""
    config = uvicorn.Config(app, **{"log_level": "warning", "timeout_graceful_shutdown": 5, **options})
    server = uvicorn.Server(config)
    # asyncio turns off Nagle's 40 ms delay only for a socket that names its protocol.
    with socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP) as listener:
        listener.bind(("127.0.0.1", 0))
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            wait_until(lambda: server.started or not thread.is_alive())
            assert server.started, "the server failed to start"
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join(PATIENCE_S)


def wait_until(condition, patience_s=PATIENCE_S):
    """Returns the first true value of ``condition()``; fails if none comes in time."""
    deadline = time.monotonic() + patience_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value
