"""The ``tapian`` command. Data goes to standard output; progress and messages go to standard error.

The exit status is 0 when done, 1 when done but some records were held back, and 2 when nothing was done.
"""

import importlib
import io
import os
import sys
from collections.abc import Sequence

from tapian.cli.arguments import parser
from tapian.errors import TapianError

_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    # Whatever the locale, data is UTF-8, and a message is never lost to a character that the terminal lacks.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    arguments = parser().parse_args((sys.argv[1:] if argv is None else argv) or ["--help"])
    # A command's module is loaded only when it runs, which keeps `--help` quick.
    module, _, function = arguments.handler.partition(":")
    try:
        status: int = getattr(importlib.import_module(f"tapian.cli.{module}"), function or "run")(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except (TapianError, OSError) as error:
        cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else str(error)
        print("tapian:", " ".join(cause.splitlines()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("tapian: interrupted", file=sys.stderr)
        return _INTERRUPTED
    return status
