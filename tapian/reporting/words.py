"""The words of the quality report and the blank workbook, and how a record's own text is shown among them."""

import re

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.describe.headers import column_rules
from tapian.model.elements import text_elements
from tapian.model.findings import Bilingual
from tapian.rdf import terms

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@definitions.cached
def report_words() -> dict[str, Bilingual]:
    words = definitions.merged_table("service/report/words.toml", "words")
    return {name: Bilingual.written(f"words.{name}", written) for name, written in words.items()}


def word(name: str, **numbers: int) -> Bilingual:
    return Bilingual._make(text.format_map(numbers) for text in report_words()[name])


def both(words: Bilingual) -> str:
    return f"{words.zh} {words.en}"


@definitions.cached
def mandatory_elements() -> frozenset[str]:
    return frozenset(definitions.read_toml(definitions.path("service/report/words.toml"))["mandatory"])


@definitions.cached
def element_names() -> dict[str, Bilingual]:
    """Each element by the name of its column in a spreadsheet."""
    names: dict[str, Bilingual] = {}
    for rule in column_rules():
        english = next((header for header in rule.headers if header.isascii()), "")
        chinese = next((header for header in rule.headers if HAN.search(header)), "")
        if english and chinese:
            names.setdefault(rule.element, Bilingual(english, chinese))
    return names


@definitions.cached
def field_name(field: str) -> str:
    """A finding's field, with its element's name if it is a term of the ontology, which a cataloguer never sees."""
    elements: dict[str, str] = {term.predicate: relation for relation, term in terms.RELATIONS.items()}
    elements |= {predicate: kind for kind, (_, predicate) in terms.TITLES.items()}
    elements |= {element.term: name for name, element in text_elements().items()}
    name = element_names().get(elements.get(field, ""))
    return both(name) if name else field


def visible(text: str, longest: int | None = None) -> str:
    """A record's text with its control characters spelled out, and with an ellipsis if it had to be cut."""
    text = _UNPRINTABLE.sub(lambda found: f"[U+{ord(found[0]):04X}]", text)
    return text if longest is None or len(text) <= longest else text[: longest - 1] + "…"
