"""Starts outside servers for tests and benchmarks, and holds them to the loopback address."""

import socket
import subprocess
from contextlib import ExitStack, contextmanager

import psutil

from tests.serving import PATIENCE_S, wait_until


def free_ports(count):
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [one.getsockname()[1] for one in sockets]


def listeners(process):
    """The (host, port) pairs on which a process listens."""
    connections = psutil.Process(process.pid).net_connections()
    return {tuple(one.laddr) for one in connections if one.status == psutil.CONN_LISTEN}


@contextmanager
def running(command, log, *ports, patience_s=PATIENCE_S, **options):
    """Yields the process once it listens on these ports, and ends it afterwards. The options go to ``Popen``."""
    with log.open("ab") as output:
        process = subprocess.Popen(
            list(map(str, command)), stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options
        )

    def is_ready():
        assert process.poll() is None, log.read_text(errors="replace")
        found = listeners(process)
        assert {host for host, _ in found} <= {"127.0.0.1"}, found
        return set(ports) <= {port for _, port in found}

    try:
        wait_until(is_ready, patience_s)
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
