"""The language of a page, and its words, from service/strings/ and the catalogues of translations."""

from collections.abc import Mapping
from dataclasses import dataclass

from fastapi import Request

from tapian import definitions
from tapian.chinese.dates import show_year
from tapian.model.elements import facets
from tapian.rdf.ontology import terms
from tapian.translation import catalogue, languages
from tapian.web.http.negotiation import best_language

PARAMETER, COOKIE = "lang", "tapian-language"
_FALLBACK = "en"


@dataclass(frozen=True, slots=True, eq=False)
class Wording:
    language: str
    strings: Mapping[str, str]

    def __call__(self, key: str, /, **values: object) -> str:
        """The string of a key such as ``search.button``. With ``count=1``, ``<key>_one`` is used if there is one."""
        if values.get("count") == 1 and f"{key}_one" in self.strings:
            key += "_one"
        return self.strings[key].format(**values)

    def has(self, key: str) -> bool:
        return key in self.strings

    @property
    def is_chinese(self) -> bool:
        return self.language.startswith("zh")

    def best(self, tags: Mapping[str, object]) -> str:
        """Of the languages that a text comes in, the one to show."""
        if self.language in tags or len(tags) == 1:
            return self.language if self.language in tags else next(iter(tags))
        return best_language(f"{self.language}, {_FALLBACK};q=0.5", sorted(tags))

    def pick(self, texts: Mapping[str, str]) -> str:
        return texts[self.best(texts)] if texts else ""

    def name_of(self, term: str) -> str:
        """What to call a property or a class."""
        if self.has(key := f"property.{term.partition(':')[2]}"):
            return self(key)
        return self.pick(terms()[term].by_language("rdfs:label")) if term in terms() else term

    def facet(self, name: str) -> str:
        return self(f"facet.{name}") if self.has(f"facet.{name}") else self.name_of(facets()[name].terms[0])

    def _numeral(self, year: int) -> str:
        """English says BCE after the number. In any other language, whose strings may not, 前 stands before it."""
        return str(1 - year) if year <= 0 and self.language.partition("-")[0] == "en" else show_year(year)

    def year(self, year: int) -> str:
        return show_year(year) if year > 0 else self("year.before", year=self._numeral(year))

    def years(self, start: int | None, end: int | None) -> str:
        if start is None:
            return "" if end is None else self("year.until", year=self.year(end))
        if end is None:
            return self("year.since", year=self.year(start))
        if start <= 0 < end:
            return self("year.across", start=self._numeral(start), end=end)
        return self.year(end) if start == end else f"{self._numeral(start)}–{self.year(end)}"


def _translated(language: str) -> dict[str, str]:
    """Our strings in this language. Its catalogue has them under their keys."""
    english = definitions.read_toml(definitions.BUILT_IN / f"service/strings/{_FALLBACK}.toml")
    entries = [(f"{name}.{key}", text) for name, table in english.items() for key, text in table.items()]
    known = catalogue(language)
    return {key: known[key, text] for key, text in entries if (key, text) in known}


@definitions.cached
def wordings() -> dict[str, Wording]:
    """By language, English first. A site's file need hold only the strings that it changes or translates."""

    def strings(language: str) -> dict[str, str]:
        tables = [
            table for layer in definitions.read_layers(f"service/strings/{language}.toml") for table in layer.items()
        ]
        return {f"{name}.{key}": text for name, table in tables for key, text in table.items()}

    plural = {key: text for key, text in strings(_FALLBACK).items() if not key.endswith("_one")}
    own = (file.stem for file in definitions.files("service/strings/*.toml"))
    return {
        language: Wording(language, plural | _translated(language) | strings(language))
        for language in dict.fromkeys([*languages(), *own])
    }


def chosen_language(request: Request) -> str | None:
    """The language that this very request switches to."""
    wish = request.query_params.get(PARAMETER, "").lower()
    known = any(language.split("-")[0] == wish.split("-")[0] for language in wordings())
    return best_language(wish, wordings()) if known else None


def wording_for(request: Request) -> Wording:
    offered = wordings()
    language = chosen_language(request) or request.cookies.get(COOKIE, "")
    return offered.get(language) or offered[best_language(request.headers.get("accept-language"), offered)]
