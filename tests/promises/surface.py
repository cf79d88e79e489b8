"""Lists all that a program may rely on. `python -m tests.promises.surface` adds what is new to surface.txt."""

import dataclasses
import inspect
from pathlib import Path

from scripts.derive_interface_pages import commands, python_members
from tapian import Site, TapianError
from tapian.catalogue.settings import Settings
from tapian.cli.arguments import parser
from tapian.model.namespaces import PREFIXES, TP, VOCAB
from tapian.query.limits import QueryLimits
from tapian.web import create_app
from tests.commands import ROOT

PROMISED = Path(__file__).with_name("surface.txt")


def _commands():
    for command in commands(parser()):
        yield f"command {command.prog}"
        for action in command._actions[1:]:
            for flag in action.option_strings:
                yield from (f"flag {command.prog} {flag} {choice}".strip() for choice in action.choices or [""])


def _python():
    for name, member in python_members():
        yield f"python {name}"
        if callable(member) and member is not TapianError:
            parameters = [one for one in inspect.signature(member).parameters.values() if one.name != "self"]
            for place, one in enumerate(parameters):
                yield f"python {name}({one.name}{'=' if one.kind is one.KEYWORD_ONLY else f' at {place}'})"


def _routes(site):
    for path, methods in create_app(site).openapi()["paths"].items():
        for method, operation in methods.items():
            yield f"route {method.upper()} {path}"
            asked = [one["name"] for one in operation.get("parameters", ()) if one["in"] == "query"]
            yield from (f"route {method.upper()} {path}?{name}" for name in asked)


def _terms(site):
    with site.release() as release:
        subjects = {quad.subject.value for quad in release.store}
    yield from (f"term {iri.removeprefix(TP)}" for iri in subjects if iri.startswith(TP) and iri != TP)
    yield from (f"concept {iri.removeprefix(VOCAB)}" for iri in subjects if iri.startswith(VOCAB))


def surface(site):
    settings = [one.name for kind in (Settings, QueryLimits) for one in dataclasses.fields(kind) if one.name != "query"]
    prefixes = [f"prefix {prefix}: {iri}" for prefix, iri in PREFIXES.items()]
    return {*_commands(), *_python(), *_routes(site), *_terms(site), *prefixes, *[f"setting {one}" for one in settings]}


def minted(site):
    with site.release() as release:
        paths = {release.path(quad.subject.value.partition("#")[0]) for quad in release.store}
        # A path that leads to a live resource works too.
        moved = release.index.execute("SELECT path, successor FROM tombstone WHERE successor IS NOT NULL").fetchall()
    paths |= {path for path, successor in moved if successor in paths}
    return {f"example {path}" for path in paths if path}


def example_site(folder):
    site = Site.create(folder)
    site.import_files(ROOT / "examples/catalogue.mrc")
    return site


def promised():
    return set(PROMISED.read_text(encoding="utf-8").splitlines()) if PROMISED.exists() else set()


if __name__ == "__main__":
    with Site.scratch() as scratch:
        examples = example_site(scratch.folder / "examples")
        lines = promised() | surface(examples) | minted(examples)
    PROMISED.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")
