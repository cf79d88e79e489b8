"""TEI as text: elements that vanish when they are empty, years, and the lines of an edition."""

import re

from tapian.harvest.models.blocks import escape
from tapian.rdf.resource import Text

# The sign does not say whether a character is lost or only illegible. The reader counts up to 100 in one gap.
_UNREAD = re.compile("□{1,100}")


def empty(name: str, /, **attributes: str) -> str:
    """An element without content. The attribute `lang` is xml:lang, and one without a value is left out."""
    written = (f' {"xml:" * (key == "lang")}{key}="{escape(value)}"' for key, value in attributes.items() if value)
    return f"<{name}{''.join(written)}/>"


def inline(name: str, /, *content: str, **attributes: str) -> str:
    """An element round some markup, or nothing if there is none."""
    return f"{empty(name, **attributes)[:-2]}>{''.join(content)}</{name}>" if any(content) else ""


def block(name: str, /, *children: str, **attributes: str) -> str:
    """As `inline`, with each child indented on a line of its own."""
    lines = "\n".join(filter(None, children))
    return lines and inline(name, f"\n{lines}".replace("\n", "\n  "), "\n", **attributes)


def worded(name: str, text: Text, /, **attributes: str) -> str:
    return inline(name, escape(text.value), lang=text.language, **attributes)


def tei_year(year: int | None) -> str:
    """TEI has no year 0, so the astronomical -218 is -0219."""
    return "" if year is None else f"{year:04}" if year > 0 else f"-{1 - year:04}"


def edition(transcription: Text) -> str:
    """Line breaks and □ become markup. Any other sign stays as typed, since catalogues differ in what it means."""

    def gap(unread: re.Match[str]) -> str:
        return empty("gap", reason="undefined", quantity=str(len(unread[0])), unit="character")

    lines = [_UNREAD.sub(gap, escape(line)) for line in transcription.value.splitlines()]
    text = inline("ab", "<lb/>".join(lines))
    return inline("div", text, type="edition", lang=transcription.language)
