"""What the query tests share: a small store, an endpoint over it, a listener that must hear nothing, hard queries."""

import socket
import threading
from contextlib import contextmanager, suppress

import psutil
from fastapi import FastAPI
from pyoxigraph import RdfFormat, Store

from tapian.query.pool import QueryPool
from tapian.web.sparql.routes import sparql_router
from tests.serving import serve

BASE = "https://rubbings.example/"
TITLES = {f"{BASE}rubbing/1": "曹全碑", f"{BASE}rubbing/2": '多寶塔碑, "宋拓" <&>', f"{BASE}rubbing/3": "𠮷金\n文"}
RUBBINGS = f'''
    BASE <{BASE}>
    PREFIX tp: <https://w3id.org/tapian/ontology#>
    PREFIX dcterms: <http://purl.org/dc/terms/>
    <rubbing/1> a tp:Rubbing ; dcterms:title "曹全碑"@zh ; tp:rubbingOf <inscription/1> .
    <rubbing/2> a tp:Rubbing ; dcterms:title """多寶塔碑, "宋拓" <&>"""@zh ; tp:rubbingOf <inscription/2> .
    <rubbing/3> a tp:Rubbing ; dcterms:title "𠮷金\\n文"@zh .
    <inscription/1> tp:year 185 .
    <inscription/2> tp:year 752 .
'''
TITLES_QUERY = "SELECT ?rubbing ?title { ?rubbing a tp:Rubbing ; dcterms:title ?title }"

# Ten triples, joined with themselves twelve times: a million million rows.
_PRODUCT = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(12))
ENDLESS = f"SELECT (COUNT(*) AS ?n) {{ {_PRODUCT} }}"
CROSS_PRODUCT = f"SELECT * {{ {_PRODUCT} }}"
SORTED_CROSS_PRODUCT = f"{CROSS_PRODUCT} ORDER BY ?o0"
DOUBLING_STRING = (
    'SELECT (STRLEN(?s31) AS ?n) { BIND("x" AS ?s0) '
    + " ".join(f"BIND(CONCAT(?s{n}, ?s{n}) AS ?s{n + 1})" for n in range(31))
    + " }"
)
DEEP_NESTING = "SELECT * " + "{" * 30_000 + "}" * 30_000
UNION_CHAIN = "SELECT * { " + "UNION".join(["{?s ?p 1}"] * 7000) + " }"


def service_spellings(address):
    """Queries that name `address` in a SERVICE clause."""
    pattern = "{ ?a ?b ?c }"
    clause = f"<{address}> {pattern}"
    return [
        f"SELECT * {{ SERVICE {clause} }}",
        f"SELECT * {{ sErViCe {clause} }}",
        f"SELECT*{{SERVICE<{address}>{pattern}}}",
        f"SELECT * {{ SERVICE SILENT {clause} }}",
        f"SELECT * {{ SERVICESILENT{clause} }}",
        f"SELECT * {{ SERVICE # a comment\n {clause} }}",
        f"SELECT * {{ # a comment\rSERVICE {clause} }}",
        f"SELECT * {{ ?s ?p 185SERVICE {clause} }}",
        f"SELECT * {{ ?s ?p ?o.SERVICE {clause} }}",
        f"SELECT * {{ {{ SERVICE {clause} }} UNION {{ ?s ?p trueSERVICE {clause} }} }}",
        f"SELECT * {{ ?s ?p trueSERVICE {clause} }}",
        f"PREFIX : <{address}> SELECT * {{ SERVICE:x {pattern} }}",
        f"PREFIX : <{address}> PREFIX SERVICE: <{address}> SELECT * {{ SERVICE:x {pattern} }}",
        f"PREFIX : <{address}> PREFIX trueSERQICE: <{address}> SELECT * {{ ?s ?p trueSERVICE:x {pattern} }}",
        f"SELECT * {{ FILTER(1<2)SERVICE#>\n{clause} }}",
        f'SELECT * {{ BIND("\\\\" AS ?x) SERVICE {clause} BIND("" AS ?y) }}',
        f"SELECT * {{ VALUES ?at {{ <{address}> }} SERVICE ?at {pattern} }}",
        f"BASE <{address}> SELECT * {{ SERVICE <> {pattern} }}",
        f"SELECT * {{ {{ SELECT ?service {{ SERVICE <{address}> {{ ?service ?b ?c }} }} }} }}",
        f"ASK {{ FILTER EXISTS {{ SERVICE {clause} }} }}",
        f"CONSTRUCT {pattern} {{ SERVICE {clause} }}",
        f"DESCRIBE ?a {{ SERVICE {clause} }}",
    ]


def escaped_service_spellings(address):
    """SPARQL 1.1, section 19.2, allows code point escapes anywhere. The engine reads them only in strings and IRIs."""
    words = ["\\u0053ERVICE", "SER\\u0056ICE", "ser\\U00000076ice", "".join(f"\\u{ord(c):04x}" for c in "Service")]
    return [f"SELECT * {{ {word} <{address}> {{ ?a ?b ?c }} }}" for word in words]


def write_store(folder, trig=RUBBINGS):
    store = Store(folder)
    store.load(trig, RdfFormat.TRIG)
    store.flush()
    return folder


@contextmanager
def endpoint(folder, limits, *, query_page=None, store_for=None, **pool_options):
    """Yields the address of /sparql under a real server, and its pool."""
    pool = QueryPool(limits, **pool_options)
    app = FastAPI()
    app.include_router(sparql_router(pool, store_for or (lambda _: folder), lambda: f"{address}/sparql", query_page))
    with serve(app) as address:
        yield f"{address}/sparql", pool


def workers(parent=None):
    """The query workers that this process, or another, has started."""
    found = []
    for child in (parent or psutil.Process()).children():
        with suppress(psutil.Error):
            if "tapian.query.worker" in child.cmdline():
                found.append(child)
    return found


class Listener:
    """A mock server on loopback that counts its callers and hangs up on them."""

    def __enter__(self):
        self.calls = 0
        self._socket = socket.create_server(("127.0.0.1", 0))
        self._socket.settimeout(0.02)
        self.address = f"http://127.0.0.1:{self._socket.getsockname()[1]}/"
        self._open = True
        self._thread = threading.Thread(target=self._listen, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._open = False
        self._thread.join()
        self._socket.close()

    def _listen(self):
        while self._open:
            with suppress(TimeoutError), self._socket.accept()[0]:
                self.calls += 1
