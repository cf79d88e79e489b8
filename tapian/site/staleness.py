"""What decides that a site must be rebuilt, and that harvesters must fetch every record again."""

import functools
import hashlib
from pathlib import Path

from tapian import definitions
from tapian.pipeline.preparing import digest
from tapian.site.settings import Settings

# Raise this when the code writes an unchanged resource differently in any output model. It moves every datestamp.
OUTPUT_VERSION = 2


def output_stamp(settings: Settings) -> str:
    """Stands for what shapes every record that harvesters get, beside its own statements. Comments do not count."""
    named = (settings.base_uri, settings.institution, settings.aggregator, settings.licence, settings.image_rights)
    crosswalks = [definitions.read_toml(file) for file in definitions.files("mapping/out/*.toml")]
    return digest(f"{OUTPUT_VERSION} {named} {crosswalks}")


@functools.cache
def code_digest(package: Path = Path(definitions.__file__).parent) -> str:
    """Stands for all of Tapian's code, whatever its files and folders are called."""
    return digest("".join(sorted(hashlib.sha256(file.read_bytes()).hexdigest() for file in package.rglob("*.py"))))


def fingerprint(settings: Settings) -> str:
    """Stands for all that turns stored records into a release. When it changes, the site is rebuilt."""
    files = definitions.fingerprint("ontology/**/*", "vocab/**/*", "shapes/**/*", "mapping/**/*")
    return digest(
        f"{files} {code_digest()} {sorted(map(str, settings.publish + settings.read_from))} {output_stamp(settings)}"
    )
