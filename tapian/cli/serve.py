"""``tapian serve``: the service, on a site or on files."""

import argparse
import signal
import socket
from contextlib import ExitStack, suppress

import uvicorn

from tapian.catalogue.site import Site
from tapian.cli.console import conclude, published, say, working
from tapian.cli.importing import import_into
from tapian.errors import TapianError
from tapian.web import create_app


def _listen(host: str, port: int) -> socket.socket:
    try:
        family, _, protocol, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        with socket.create_server(address, family=family) as listener:
            # The event loop turns off delayed sending only on sockets that name their protocol.
            return socket.socket(family, socket.SOCK_STREAM, protocol, listener.detach())
    except OSError as error:
        raise TapianError(f"cannot listen on {host}:{port}: {error.strerror}; try another --port") from None


def _prepared(arguments: argparse.Namespace) -> Site:
    site = Site(arguments.site)
    if not site.is_published():
        with working(arguments) as effort:
            report = site.rebuild(effort)
        conclude(report, arguments, published(report))
    elif site.is_stale():
        say("The settings, the definitions or Tapian have changed since this release; `tapian rebuild` applies them.")
    return site


def run(arguments: argparse.Namespace) -> int:
    # Being told to stop unwinds like an interrupt, so that a scratch site is removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(arguments.host, arguments.port))
        bound, port = listener.getsockname()[:2]
        host = "localhost" if bound in ("0.0.0.0", "::") else f"[{bound}]" if ":" in bound else bound
        address = f"http://{host}:{port}/"
        if arguments.files:
            base_uri = address.replace("//127.0.0.1:", "//localhost:")
            site = stack.enter_context(Site.scratch(base_uri=base_uri))
            import_into(site, arguments)
        else:
            site = _prepared(arguments)
        server = uvicorn.Server(uvicorn.Config(create_app(site), log_level="warning", server_header=False))
        say(f"Serving at {address} (Ctrl+C stops it)", "bold green")
        with suppress(KeyboardInterrupt):
            server.run([listener])
    return 0
