"""The flags of ``tapian push``. Their defaults are those of `tapian.remote.graph.Target`."""

import argparse
from collections.abc import Callable


def _at_least(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"must be a whole number from {least} up, not {text!r}")
        return int(text)

    return read


def add_push_flags(command: argparse.ArgumentParser) -> None:
    command.epilog = (
        "Secrets come from the environment: TAPIAN_PUSH_USER and TAPIAN_PUSH_PASSWORD (Basic or Digest), or "
        "TAPIAN_PUSH_TOKEN (bearer). After a break, the same command goes on where it stopped."
    )
    add = command.add_argument
    add("endpoint", metavar="URL", help="the store's SPARQL query endpoint")
    add("--update", metavar="URL", help="its Update endpoint (default: the same)")
    add("--graph-store", metavar="URL", help="its Graph Store Protocol endpoint, which loads faster than Update")
    add("--graph", metavar="IRI", help="the named graph to fill (default: the default graph)")
    add("--full", action="store_true", help="replace whatever the graph holds with the whole release")
    add("--chunk", type=_at_least(1), metavar="N", help="the most statements in one request (default: 20000)")
    add("--timeout", dest="timeout_s", type=_at_least(1), metavar="S", help="seconds to await an answer (default: 300)")
    add("--retries", type=_at_least(0), metavar="N", help="how often to repeat a request that fails (default: 5)")
