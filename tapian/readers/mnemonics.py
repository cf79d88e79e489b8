"""The names in braces that MarcEdit and MARCBreaker write for reserved signs and for accents."""

import re

_SIGNS = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "copy": "©", "pound": "£"}
_ACCENTS = {
    "grave": "\u0300",
    "acute": "\u0301",
    "circ": "\u0302",
    "tilde": "\u0303",
    "macr": "\u0304",
    "breve": "\u0306",
    "dot": "\u0307",
    "uml": "\u0308",
    "ring": "\u030a",
    "caron": "\u030c",
    "dotb": "\u0323",
    "cedil": "\u0327",
}
_MNEMONIC = re.compile(rf"\{{({'|'.join(_SIGNS)})\}}|((?:\{{(?:{'|'.join(_ACCENTS)})\}}){{1,4}})(\w)")


def restore(text: str) -> str:
    """Any other name in braces stays as written."""
    return _MNEMONIC.sub(_characters, text)


def _characters(match: re.Match[str]) -> str:
    if match[1]:
        return _SIGNS[match[1]]
    return match[3] + "".join(_ACCENTS[name] for name in re.findall(r"\w+", match[2]))
