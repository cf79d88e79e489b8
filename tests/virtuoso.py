"""Runs a real Virtuoso (Debian's virtuoso-opensource-7-bin) with an empty database, on free loopback ports."""

import shutil
from contextlib import contextmanager
from typing import NamedTuple

from tests.processes import free_ports, running

INSTALLED = shutil.which("virtuoso-t") is not None
# The account that every new database has.
USER = PASSWORD = "dba"

_SETTINGS = """
[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
TempStorage = TempDatabase

[TempDatabase]
DatabaseFile = virtuoso-temp.db
TransactionFile = virtuoso-temp.trx

[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
NumberOfBuffers = {buffers}
MaxDirtyBuffers = {dirty_buffers}
CaseMode = 2
CheckpointInterval = 0
SchedulerInterval = 0

[HTTPServer]
ServerPort = 127.0.0.1:{http_port}
ServerRoot = .
ServerThreads = 10
MaxClientConnections = 10
MaxKeepAlives = 10
KeepAliveTimeout = 10
Charset = UTF-8

[SPARQL]
ResultSetMaxRows = {max_rows}
MaxQueryExecutionTime = 0
"""


class Virtuoso(NamedTuple):
    address: str
    pid: int

    @property
    def query(self):
        """Open to all, and read-only."""
        return f"{self.address}/sparql"

    @property
    def update(self):
        """Takes queries too. This and the next ask for Digest authentication."""
        return f"{self.address}/sparql-auth"

    @property
    def graph_store(self):
        return f"{self.address}/sparql-graph-crud-auth"


@contextmanager
def virtuoso(folder, *, buffers=20_000, max_rows=1_000_000):
    """Yields a `Virtuoso` whose files are in `folder`. A buffer is 8 kB."""
    sql_port, http_port = free_ports(2)
    folder.mkdir(parents=True, exist_ok=True)
    settings = _SETTINGS.format(
        sql_port=sql_port, http_port=http_port, buffers=buffers, dirty_buffers=buffers * 3 // 4, max_rows=max_rows
    )
    (folder / "virtuoso.ini").write_text(settings)
    command = ["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"]
    with running(command, folder / "output.log", sql_port, http_port, patience_s=180, cwd=folder) as process:
        yield Virtuoso(f"http://127.0.0.1:{http_port}", process.pid)
