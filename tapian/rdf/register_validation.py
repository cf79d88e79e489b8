"""Runs the register's own shapes on its entries."""

from collections.abc import Iterable

from tapian import definitions
from tapian.errors import TapianError
from tapian.model.namespaces import VOCAB
from tapian.rdf.engines import Engine, run_shapes
from tapian.rdf.register_statements import entries, entry_lines
from tapian.rdf.shapes import OF_THE_REGISTER, shapes
from tapian.register.files import FOLDER
from tapian.register.people import KnownPerson
from tapian.register.stones import KnownStone


def check_entries(checked: Iterable[KnownStone | KnownPerson], engine: Engine) -> None:
    """Raises TapianError for the first fault, with the entry's file and slug."""
    by_uri = {VOCAB + entry.id: entry for entry in checked}
    text = "".join(line for entry in by_uri.values() for line in entry_lines(entry))
    for result in sorted(run_shapes(text, engine, OF_THE_REGISTER), key=lambda one: (one.focus, one.shape)):
        entry, problem = by_uri[result.focus], shapes(OF_THE_REGISTER).rule(result.shape).problem
        raise TapianError(
            "{file}: [{slug}] {cause} {remedy}",
            file=entry.file,
            slug=entry.id.partition("/")[2],
            cause=problem.cause.en,
            remedy=problem.remedy.en,
        )


@definitions.cached
def check_local_entries(engine: Engine) -> None:
    if any(map(definitions.is_local, definitions.files(f"{FOLDER}/*/*.toml"))):
        check_entries((entry for entry in entries() if definitions.is_local(entry.file)), engine)
