"""Refusing SERVICE, which the engine cannot switch off.

No pattern can tell the keyword from the mere word, since the parser needs no space around keywords. So the parser
decides: we change one letter in every occurrence of the word. A name, a string or a comment is none the worse for that,
but the keyword is gone, and the query stops parsing.
"""

import re

from tapian.query import failures
from tapian.query.failures import QueryError
from tapian.query.syntax import explain, parse_error

_STAND_INS = "qxzjkwyghlmnoprsu"


def _any_spelling(word: str) -> re.Pattern[str]:
    """Matches a word in any case and with any letters as code point escapes. Each letter is a group."""
    letters = (rf"({letter}|\\u(?:0000)?00(?:{ord(letter):x}|{ord(letter.upper()):x}))" for letter in word)
    return re.compile("".join(letters), re.IGNORECASE)


_WORD = _any_spelling("service")


def refuse_service(text: str, base_iri: str | None) -> None:
    """Raises a `QueryError` if the query might call another server. Nothing is run."""
    if not _WORD.search(text):
        return
    # The new word must be new: were two prefixes to become one, the respelt query could parse in another way.
    stand_in = next((letter for letter in _STAND_INS if not _any_spelling(f"ser{letter}ice").search(text)), None)
    if stand_in is None:
        raise QueryError(failures.SERVICE)
    if parse_error(_WORD.sub(lambda word: _respell(word, stand_in), text), base_iri) is None:
        return
    complaint = parse_error(text, base_iri)
    if complaint is None or parse_error(_WORD.sub(_unescape, text), base_iri) is None:
        raise QueryError(failures.SERVICE)
    raise explain(text, complaint, base_iri)


def _respell(word: re.Match[str], stand_in: str) -> str:
    """The word with another letter for its v, in the same case and the same notation."""
    letters = list(word.groups())
    old = letters[3]
    new = stand_in.upper() if _letter(old).isupper() else stand_in
    letters[3] = new if len(old) == 1 else f"{old[:-2]}{ord(new):x}"
    return "".join(letters)


def _unescape(word: re.Match[str]) -> str:
    return "".join(map(_letter, word.groups()))


def _letter(spelling: str) -> str:
    return spelling if len(spelling) == 1 else chr(int(spelling[2:], 16))
