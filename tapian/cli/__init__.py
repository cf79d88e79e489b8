"""The ``tapian`` command. Data goes to standard output; progress and messages go to standard error.

The exit status is 0 when done, 1 when done but some records were held back, and 2 when nothing was done.
"""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from tapian.cli.arguments import DESCRIPTION, parser
from tapian.cli.language import shown, speaking
from tapian.cli.parsing import argparse_translated, chosen_language, looked_up
from tapian.errors import TapianError, system_cause
from tapian.translation import Message, one_line

_INTERRUPTED, _PIPE_CLOSED = 130, 141


def _prepare_streams() -> None:
    """Whatever the locale, data is UTF-8, and a message is never lost to a character that the terminal lacks."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(errors="backslashreplace")
        try:
            looked_up(DESCRIPTION).encode(sys.stderr.encoding)
        except UnicodeEncodeError:  # a code page of another language would turn every message into escapes
            sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")


def _complain(cause: object) -> None:
    print("tapian:", shown(one_line(cause)), file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    words = (sys.argv[1:] if argv is None else argv) or ["--help"]
    with speaking(chosen_language(words)):
        _prepare_streams()
        with argparse_translated():
            arguments = parser().parse_args(words)
        return _run(arguments)


def _run(arguments: argparse.Namespace) -> int:
    # A command's module is loaded only when it runs, which keeps `--help` quick.
    module, _, function = arguments.handler.partition(":")
    try:
        status: int = getattr(importlib.import_module(f"tapian.cli.{module}"), function or "run")(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except (TapianError, OSError) as error:
        if isinstance(error, OSError) and error.filename:
            _complain(Message("{file}: {cause}", file=error.filename, cause=system_cause(error)))
        else:
            _complain(error)
        return 2
    except KeyboardInterrupt:
        _complain(Message("interrupted"))
        return _INTERRUPTED
    return status
