"""The names in braces that MarcEdit and MARCBreaker write for reserved signs and for the codes of MARC-8."""

import re

from tapian.readers import marc8


def _ansel(first: int, names: str) -> dict[str, str]:
    """The characters of consecutive codes, by name."""
    return {name: marc8.decode(bytes([code])) for code, name in enumerate(names.split(), first)}


_SIGNS = (
    {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "esc": "\x1b"}
    | _ansel(0xA1, "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring")
    | _ansel(0xB0, "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth")
    | _ansel(0xBC, "ohorn uhorn")
    | _ansel(0xC0, "deg scriptl phono copy sharp iquest iexcl")
)
_ACCENTS = (
    _ansel(0xE0, "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra")
    | _ansel(0xF0, "cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil")
    | _ansel(0xFE, "commaa")
)
_SIGN, _ACCENT = "|".join(_SIGNS), "|".join(_ACCENTS)
_MNEMONIC = re.compile(
    rf"(?P<accents>(?:\{{(?:{_ACCENT})\}}){{0,4}})"
    rf"(?:\{{(?P<sign>{_SIGN})\}}|\{{(?P<letter>[A-Za-z])(?P<own>{_ACCENT})\}}|(?<=\}})(?P<plain>\w))"
)
_SHIFTED = re.compile(r"\x1b[\x1b -~]*")


def restore(text: str) -> str:
    """Any other name in braces stays as written. What follows {esc} is in another set of MARC-8, such as EACC."""
    if "{" not in text:
        return text
    return _SHIFTED.sub(lambda run: marc8.decode(run[0].encode()), _MNEMONIC.sub(_characters, text))


def _characters(match: re.Match[str]) -> str:
    accents = filter(None, [*re.findall(r"\w+", match["accents"]), match["own"]])
    return (match["plain"] or match["letter"] or _SIGNS[match["sign"]]) + "".join(map(_ACCENTS.__getitem__, accents))
