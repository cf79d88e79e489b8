"""Choosing among what we can send, by the Accept and Accept-Language headers (RFC 9110, section 12)."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

_LONGEST_HEADER = 4096
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"?')
_WEIGHT = re.compile(r"\d+\.?\d*|\.\d+")
_CHINESE_SCRIPTS = {"cn": "hans", "my": "hans", "sg": "hans", "hk": "hant", "mo": "hant", "tw": "hant"}


def best_media_type(accept: str | None, offered: Iterable[str]) -> str | None:
    """The offer that the client likes best, or None if it accepts none of them.

    The most specific range that covers an offer gives its weight. Among equal weights, a type that is named beats one
    under a wildcard; then the client's order decides, then ours. Parameters such as charset and profile never rule out
    a type, as we have one variant of each. No header, or an empty one, accepts anything.
    """
    ranges: dict[str, tuple[float, int]] = {}
    for place, (name, weight) in enumerate(list(_preferences(accept)) or [("*/*", 1.0)]):
        name = "*/*" if name == "*" else name
        ranges[name] = max((weight, -place), ranges.get(name, (-1.0, 0)))

    def rank(offer: str) -> tuple[float, int, int]:
        media_type = offer.partition(";")[0].strip().lower()
        for vagueness, name in enumerate((media_type, media_type.partition("/")[0] + "/*", "*/*")):
            if name in ranges:
                weight, earliness = ranges[name]
                return weight, -vagueness, earliness
        return 0, 0, 0

    best = max(offered, key=rank, default=None)
    return best if best is not None and rank(best)[0] > 0 else None


def best_language(accept_language: str | None, offered: Iterable[str]) -> str:
    """The offered tag nearest to the language that the client likes best; the first offer if it likes none.

    ``zh-CN`` finds ``zh``, ``zh`` finds ``zh-hans``, and ``zh-TW`` prefers ``zh-hant``. Letter case does not matter.
    """
    offers = list(offered)
    preferences = sorted(_preferences(accept_language), key=lambda preference: -preference[1])
    refused = tuple(f"{name}-" for name, weight in preferences if weight == 0)
    allowed = [offer for offer in offers if not f"{offer.lower()}-".startswith(refused)]
    named = {_primary(name) for name, weight in preferences if weight > 0}
    for name, weight in preferences:
        if name == "*":
            matches = [offer for offer in allowed if _primary(offer) not in named]
        else:
            matches = [offer for offer in allowed if _primary(offer) == _primary(name)]
        if matches and weight > 0:
            wanted = _subtags(name)
            return max(matches, key=lambda offer: (len(_subtags(offer) & wanted), -len(_subtags(offer) - wanted)))
    return (allowed or offers)[0]


@lru_cache(maxsize=64)
def accepts_gzip(accept_encoding: str | None) -> bool:
    return dict(_preferences(accept_encoding)).get("gzip", 0) > 0


def _preferences(header: str | None) -> Iterator[tuple[str, float]]:
    """Each name in a header, in lower case, with its weight. A weight that is no number counts as 1."""
    for item in _QUOTED.sub("", (header or "")[:_LONGEST_HEADER].lower()).split(","):
        name, *parameters = (part.strip() for part in item.split(";"))
        weight = 1.0
        for parameter in parameters:
            key, _, value = (part.strip() for part in parameter.partition("="))
            if key == "q" and _WEIGHT.fullmatch(value):
                weight = min(float(value), 1.0)
        if name:
            yield name, weight


def _primary(tag: str) -> str:
    return tag.lower().partition("-")[0]


def _subtags(tag: str) -> set[str]:
    """The parts of a tag, with the script that a Chinese region implies."""
    parts = set(tag.lower().split("-"))
    if _primary(tag) == "zh" and not parts & {"hans", "hant"}:
        parts |= {_CHINESE_SCRIPTS[part] for part in parts if part in _CHINESE_SCRIPTS}
    return parts
