"""Hard queries against a real server: each costs only itself."""

import socket
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from urllib.parse import urlencode, urlsplit

import httpx
import psutil
import pytest

from tapian.query.limits import MEGABYTE, QueryLimits
from tests.query import rig
from tests.serving import wait_until

MEMORY_MB = 160
LIMITS = QueryLimits(query_workers=1, query_memory_mb=MEMORY_MB, query_result_mb=2, query_queue_length=1)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return rig.write_store(tmp_path_factory.mktemp("store"))


@pytest.fixture(scope="module")
def service(folder):
    with rig.endpoint(folder, LIMITS) as service:
        yield service


@pytest.fixture(scope="module")
def ask():
    with httpx.Client(timeout=60) as client:
        yield lambda address, query: client.post(address, data={"query": query})


def is_well(ask, address):
    """Whether a worker answers: the answer to a query that calls RAND is never kept."""
    return len(ask(address, f"{rig.TITLES_QUERY} ORDER BY RAND()").json()["results"]["bindings"]) == 3


@contextmanager
def memory_samples():
    """The resident megabytes of every worker, every few milliseconds."""
    samples, done = [], threading.Event()

    def sample():
        while not done.wait(0.005):
            for worker in rig.workers():
                with suppress(psutil.Error):
                    samples.append(worker.memory_info().rss / MEGABYTE)

    with ThreadPoolExecutor(1) as threads:
        threads.submit(sample)
        try:
            yield samples
        finally:
            done.set()


@contextmanager
def open_request(address, query):
    """A client that sends a query, reads nothing, and hangs up at the end of the block."""
    parts = urlsplit(address)
    with socket.create_connection((parts.hostname, parts.port)) as connection:
        connection.sendall(
            f"GET /sparql?{urlencode({'query': query})} HTTP/1.1\r\nHost: {parts.netloc}\r\n\r\n".encode()
        )
        yield


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to the limit exactly")
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("CROSS_PRODUCT", "larger than the limit of 2 MB"),
        ("SORTED_CROSS_PRODUCT", "memory limit of 160 MB"),
        ("DOUBLING_STRING", "memory limit of 160 MB"),
        ("DEEP_NESTING", "crashed the engine"),
        ("UNION_CHAIN", "crashed the engine"),
    ],
)
def test_a_hard_query_gets_a_clear_error_within_the_memory_limit(service, ask, name, words):
    address, _ = service
    with memory_samples() as samples:
        response = ask(address, getattr(rig, name))
        assert is_well(ask, address)
        wait_until(lambda: samples)
    assert response.status_code == 422
    assert words in response.text
    assert max(samples) <= MEMORY_MB


def test_memory_is_watched_where_the_kernel_sets_no_limit(folder, ask):
    with rig.endpoint(folder, LIMITS, kernel_limit=False) as (address, _), memory_samples() as samples:
        response = ask(address, rig.SORTED_CROSS_PRODUCT)
        assert is_well(ask, address)
    assert "memory limit of 160 MB" in response.text
    # A worker grows on while a busy machine keeps its watcher waiting; unwatched, it would take gigabytes.
    assert max(samples) <= 4 * MEMORY_MB


def test_a_slow_query_is_stopped_at_the_deadline(folder, ask):
    with rig.endpoint(folder, QueryLimits(query_timeout_s=2)) as (address, _):
        response = ask(address, rig.ENDLESS)
        assert is_well(ask, address)
    assert response.status_code == 504
    assert "time limit of 2 s" in response.text


def test_a_large_result_within_the_cap_arrives_whole(service, ask):
    response = ask(service[0], "SELECT ?s { ?s ?p ?o . ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")
    assert len(response.json()["results"]["bindings"]) == 10**4


def test_a_full_queue_gets_503_while_the_rest_of_the_service_answers(service, ask):
    address, pool = service
    with open_request(address, rig.ENDLESS), open_request(address, rig.ENDLESS):
        wait_until(lambda: pool.pending == 2)
        response = ask(address, "ASK {}")
        assert (response.status_code, response.headers["retry-after"]) == (503, "5")
        assert httpx.get(address, timeout=60).status_code == 200
        assert pool.pending == 2
    wait_until(lambda: pool.pending == 0)


def test_a_quick_query_is_answered_while_twice_as_many_slow_ones_as_workers_are_under_way(folder, ask):
    limits, others = QueryLimits(query_workers=2, query_timeout_s=600), set(rig.workers())
    with rig.endpoint(folder, limits) as (address, pool), ExitStack() as slow:
        for _ in range(4):
            slow.enter_context(open_request(address, rig.ENDLESS))
        wait_until(lambda: pool.pending == 4)
        for _ in range(3):
            assert is_well(ask, address)
            assert len(set(rig.workers()) - others) <= 3
        assert pool.pending == 4


def test_clients_that_hang_up_free_the_worker_and_the_queue_long_before_the_deadline(service, ask):
    address, pool = service
    with open_request(address, rig.ENDLESS):
        wait_until(lambda: pool.pending == 1)
        with open_request(address, rig.ENDLESS):
            wait_until(lambda: pool.pending == 2)
        wait_until(lambda: pool.pending == 1, patience_s=10)
    wait_until(lambda: pool.pending == 0, patience_s=10)
    assert is_well(ask, address)


def test_a_crash_does_not_touch_the_query_beside_it(folder, ask):
    with rig.endpoint(folder, QueryLimits(query_workers=2)) as (address, pool), open_request(address, rig.ENDLESS):
        wait_until(lambda: pool.pending == 1)
        assert ask(address, rig.DEEP_NESTING).status_code == 422
        assert is_well(ask, address)
        assert pool.pending == 1


def test_no_query_reaches_another_server(service, ask):
    address, _ = service
    with rig.Listener() as mock:
        for query in rig.service_spellings(mock.address) + rig.escaped_service_spellings(mock.address):
            response = ask(address, query)
            assert (response.status_code, response.text[:18]) == (403, "SERVICE is refused"), query
            assert is_well(ask, address)
        assert ask(address, f"ASK FROM <{mock.address}> {{ ?s ?p ?o }}").json()["boolean"] is False
        assert ask(address, f"ASK {{ BIND('SERVICE <{mock.address}> {{}}' AS ?service) }}").json()["boolean"] is True
    assert mock.calls == 0
