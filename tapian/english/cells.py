"""Reads a cell of makers or of terms in English, pinyin or Wade-Giles."""

import re

from tapian.chinese.responsibility import contribution_from_parts
from tapian.english.artifacts import romanised_title_claims
from tapian.english.person_names import name_at
from tapian.english.prose import read_english
from tapian.english.words import PROSE, Lexicon, Passage
from tapian.model.claims import Claim, TextContext
from tapian.model.values import ConceptId, Contribution

_CELLS = Lexicon("english-cells")
_STATEMENT = re.compile(r"[^;；|\n]{1,300}")
_DYNASTY_BEFORE_NAME = re.compile(r"[(\[][A-Z][A-Za-z' ]{1,15}[)\]] ?(?=[A-Z])")
_LIFE_AFTER_COMMA = re.compile(r", (\d{3,4} ?- ?\d{2,4}|d\. \d{3,4})$")
_ROLES = r"(?:<role_words>(?:,? and |, | bing | ping | & | ?/ ?)){0,3}<role_words>"


def _named_maker(statement: Passage, title: str) -> list[Claim]:
    """A name, alone or before its roles: "(Tang) Yan Zhenqing shu", "Mi Fu (1051-1107), calligrapher"."""
    doubt = PROSE.pattern(r"(?:<doubt> ){1,2}(?:to |by )?").match(statement.lower)
    start = doubt.end() if doubt else 0
    dynasty = _DYNASTY_BEFORE_NAME.match(statement.text, start)
    start = dynasty.end() if dynasty else start
    roles = _CELLS.pattern(rf"(?P<others> deng)?,? \(?(?P<roles>{_ROLES})\)?$").search(statement.lower, start)
    # With a capital, Shu and Ke are given names.
    if roles and statement.text[roles.start("roles")].isupper() and roles[0][:2] not in (", ", " ("):
        roles = None
    written = statement.cut(0, roles.start() if roles else None)
    if life := _LIFE_AFTER_COMMA.search(written.text):  # as in a name heading
        written = Passage.of(f"{written.written[: life.start()]} ({life[1]})")
    name = name_at(written, start, title)
    if not name or name.end < len(written.text) or _CELLS.pattern("<not_names>").search(name.agent.name.lower()):
        return []
    if not (roles or name.agent.life_dates or name.agent.romanized or " " in name.agent.name):
        return []  # one word alone may be anything
    words = _CELLS.pattern("<role_words>").findall(roles["roles"]) if roles else []
    in_chinese = "、".join(_CELLS.meanings("role_words")[word] for word in words)
    return [
        Claim(
            Contribution(name.agent, share.roles, script=share.script, and_others=bool(roles and roles["others"])),
            statement.written,
            bool(doubt),
        )
        for share in contribution_from_parts(name.agent.name, "", in_chinese).values[:1]
    ]


def parse_english_makers(text: str, title: str = "") -> tuple[list[Claim], list[str]]:
    """What a statement of responsibility says, and its parts that name no maker."""
    claims = read_english(text, TextContext(title))
    unread = []
    for part in filter(None, (each.strip(" .") for each in _STATEMENT.findall(text))):
        if not any(claim.words in part for claim in claims):
            whole = part[1:-1] if part.startswith("[") and part.find("]") == len(part) - 1 else part
            named = _named_maker(Passage.of(whole), title)
            claims += named
            unread += [] if named else [part]
    return claims, unread


def parse_english_terms(text: str, scheme: str = "artifact-type") -> tuple[ConceptId, ...]:
    """The concepts of one scheme that a cell names in other words than their labels: "Tomb inscription", "mu zhi"."""
    # The ending of a title needs a syllable before it.
    claims = read_english(text, TextContext()) or romanised_title_claims(Passage.of(f"Mou {text.lower()}"))
    concepts = (claim.value for claim in claims if isinstance(claim.value, str) and not claim.doubtful)
    return tuple(one for one in concepts if one.startswith(f"{scheme}/"))
