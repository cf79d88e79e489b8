"""``tapian serve``: the service, on a site or on files."""

import argparse
import functools
import signal
import socket
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import uvicorn
from fastapi import FastAPI
from uvicorn.supervisors import Multiprocess

from tapian.cli.console import conclude, published, say
from tapian.cli.effort import working
from tapian.cli.images import add_to
from tapian.cli.importing import import_into
from tapian.cli.opening import checked_site
from tapian.cli.readiness import say_shortfalls
from tapian.errors import TapianError, system_cause
from tapian.site.files import CATALOGUE, SETTINGS
from tapian.site.site import Site
from tapian.translation import Message
from tapian.web import create_app


def _listen(host: str, port: int) -> socket.socket:
    try:
        family, _, protocol, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        with socket.create_server(address, family=family) as listener:
            # The event loop turns off delayed sending only on sockets that name their protocol.
            return socket.socket(family, socket.SOCK_STREAM, protocol, listener.detach())
    except OSError as error:
        raise TapianError(
            "cannot listen on {host}:{port}: {cause}; try another --port",
            host=host,
            port=port,
            cause=system_cause(error),
        ) from None


def _prepared(arguments: argparse.Namespace) -> Site:
    site = checked_site(arguments.site)
    if not site.is_published():
        if not (site.folder / CATALOGUE).exists():
            raise TapianError(
                "{folder}: a replica without a release; copy one in, and releases/CURRENT last", folder=site.folder
            )
        with working(arguments) as effort:
            report = site.rebuild(effort)
        conclude(report, arguments, published(report))
    elif site.is_stale():
        say(
            Message(
                "The settings, the definitions or Tapian have changed since this release; `tapian rebuild` "
                "applies them."
            )
        )
    say_shortfalls(site)
    return site


def _check_port(base_uri: str, port: int) -> None:
    """A public base URI is a proxy's business, but a local one on another port leads nowhere."""
    base = urlsplit(base_uri)
    if base.hostname in ("localhost", "127.0.0.1") and (base.netloc.partition(":")[2] or "80") != str(port):
        say(
            Message(
                "The site's URIs begin with {base_uri}, which is another port; see base_uri in {settings}.",
                base_uri=base_uri,
                settings=SETTINGS,
            ),
            "yellow",
        )


def _app_of(folder: Path) -> FastAPI:
    return create_app(Site(folder))


def run(arguments: argparse.Namespace) -> int:
    if arguments.files and arguments.site != Path():
        raise TapianError("give files or --site, not both; `tapian import` puts files into a site")
    if arguments.images and not arguments.files:
        raise TapianError("--images goes with files; `tapian images add` puts scans into a site")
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
            if arguments.images:
                add_to(site, argparse.Namespace(images=arguments.images, source=None))
            say(Message("This is a scratch site, which is removed when the server stops."))
            say_shortfalls(site, scratch=True)
        else:
            site = _prepared(arguments)
            _check_port(site.settings.base_uri, port)
        # Made here even for workers, which make their own, so that a fault in the site is told once and plainly.
        app = create_app(site)
        options: dict[str, Any] = {
            "log_level": "warning",
            "access_log": False,  # else each line is prepared, only to be dropped at this level
            "server_header": False,
            "workers": arguments.workers,
        }
        say(Message("Serving at {address} (Ctrl+C stops it)", address=address), "bold green")
        with suppress(KeyboardInterrupt):
            if arguments.workers == 1:
                uvicorn.Server(uvicorn.Config(app, **options)).run([listener])
            else:
                factory = functools.partial(_app_of, site.folder)
                # uvicorn kills a worker that is silent for 5 s, and on a busy machine its imports take longer.
                config = uvicorn.Config(factory, factory=True, timeout_worker_healthcheck=60, **options)
                Multiprocess(config, [listener]).run()
    return 0
