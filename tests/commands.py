"""Runs the real `tapian` command in a process of its own."""

import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TAPIAN = [sys.executable, "-m", "tapian"]


def tapian(*arguments, command=TAPIAN, **options):
    return subprocess.run(
        [*command, *map(str, arguments)], capture_output=True, encoding="utf-8", check=False, **options
    )


@contextmanager
def serving(*arguments, command=TAPIAN, line=None, **options):
    """The address of `tapian serve` on a free loopback port, or of a whole `line` that runs it."""
    line = line or [*command, "serve", *map(str, arguments), "--port", "0"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, encoding="utf-8", **options) as server:
        try:
            said = []
            for text in server.stderr:
                said.append(text)
                if found := re.search(r"Serving at (\S+)", text):
                    yield found[1]
                    return
            raise AssertionError("the server did not start:\n" + "".join(said))
        finally:
            server.terminate()
            server.communicate(timeout=90)
