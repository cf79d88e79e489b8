"""The tell-tale words of mapping/signs.toml."""

import re

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.errors import TapianError


@definitions.cached
def _patterns() -> dict[str, re.Pattern[str]]:
    patterns = {}
    for file in dict.fromkeys([definitions.BUILT_IN / "mapping/signs.toml", definitions.path("mapping/signs.toml")]):
        for name, choices in definitions.read_toml(file).items():
            if not isinstance(choices, list) or not all(isinstance(choice, str) for choice in choices):
                raise TapianError("{file}: {name} must be a list of patterns", file=file, name=name)
            try:
                patterns[name] = re.compile("|".join(choices) or "(?!)")
            except re.error as error:
                raise TapianError("{file}: {name}: {error}", file=file, name=name, error=error) from None
    return patterns


def shows(sign: str, text: str) -> bool:
    return _patterns()[sign].search(fold(text)) is not None
