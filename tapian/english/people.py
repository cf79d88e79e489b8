"""The makers that an English clause names, and the person whom the stone commemorates."""

import re
from collections.abc import Iterator

from tapian.english.clauses import Clause, verbs_before
from tapian.english.person_names import FoundName, contradicts_title, name_at
from tapian.english.words import PROSE
from tapian.model.claims import Claim
from tapian.model.values import Agent, Contribution

_MOST_NAMES = 6
_CALLIGRAPHER, _AUTHOR = "calligrapher", "author"
_DONORS = frozenset({"sponsor", "caster"})
_VERB = r"(?:<roles>|written|inscribed)"
_MANNER = (
    r"(?: (?:in|on|at|during)(?: (?![a-z-]+ed\b|calligraphy|hand|order|command|built|written|by|to)[^ ,]+){1,8}?)?"
)
_VERBS = rf"(?P<verbs>{_VERB}(?:(?:,| and|, and)(?: by and)? {_VERB}){{0,3}})"
_AGENCY = rf"{_VERBS}{_MANNER}(?: is| was)?(?: <doubt>){{0,2}}(?: by some)?(?: by(?! and)| to|:) "
_HAND = (
    r"(?P<composed>composed (?:by )?and )?(?:written )?(?:^|\b(?:in|from|with|is) )"
    r"(?:the )?(?:calligraphy|(?<=the )hand|handwriting) of "
)
_OWN_HAND = (
    r"\b(?:in|example of) (?:(?P<pronoun>his|her|the emperor's)|(?P<name>[a-z'-]+(?: [a-z'-]+)?)'s)"
    r"(?: own)? (?:calligraphy|hand)\b"
)
_SUBJECT_MATTER = r"(?: on (?:(?!<dating>|[a-z]+ed )[^,]){1,40}?|(?: of|,) \"_*\")"  # a poem on hot springs
_OPENING_BY = (
    r"(?:(?!<dating>|<stays>)[^,:]){0,30}?(?P<noun><makers>)"
    rf"(?: \(_*\))?{_SUBJECT_MATTER}?,?(?: with preface,)? by "
)
_DEDICATION = r"\bdedication (?:of [^,]{0,120}?)?by "
_NEXT_NAME = re.compile(",? and |, (?=[A-Z][a-z]+ [A-Z])")


def _names(clause: Clause, start: int, title: str) -> list[FoundName]:
    """One name, or a list that "and" closes. After a comma alone, a name may only describe the first."""
    found: list[FoundName] = []
    closed = 1
    while len(found) < _MOST_NAMES and (name := name_at(clause.passage, start, title)):
        if clause.passage.lower.startswith("'s", name.end):  # by Wang Ren's son
            break
        found.append(name)
        closed = len(found) if clause.bare.endswith("and ", 0, start) else closed
        joint = _NEXT_NAME.match(clause.passage.text, name.end)
        if not joint:
            break
        start = joint.end()
    return found[:closed]


def _part(clause: Clause, start: int) -> str:
    """The face that the words before a verb name: "title inscription written by"."""
    source = r"<faces>(?<!front)(?<!recto)(?=[^,]{0,40}$|,? \"_*\")"
    faces = PROSE.pattern(source).findall(clause.bare[:start])
    return PROSE.meanings("faces")[faces[-1]] if faces else ""


def _shares(clause: Clause, start: int, at: int, roles: list[str], title: str, unsure: bool = False) -> Iterator[Claim]:
    part = _part(clause, start)
    if part in ("head", "lid"):
        writer = "heading-writer" if part == "head" else "lid-writer"
        roles, part = [writer for role in roles if role == _CALLIGRAPHER], ""
    names = _names(clause, at, title) if roles else []
    for name in names:
        rest = clause.bare[names[-1].end :]
        doubtful = unsure or clause.doubts(name.end) or rest.startswith((" or ", ", or "))
        # An image or a vessel is named after its donor, so the two names should agree.
        doubtful |= not _DONORS.isdisjoint(roles) and contradicts_title(name.agent, title)
        share = Contribution(
            name.agent,
            tuple(f"role/{role}" for role in dict.fromkeys(roles)),
            part=part,
            and_others=name is names[-1] and bool(re.match(r",? (?:and others|et al)", rest)),
            attributed=clause.doubts(name.end),
        )
        yield Claim(share, clause.words(start, name.end), doubtful)


def _role_of_writing(clause: Clause, found: re.Match[str], text: str) -> str:
    """Whether "written by" means the text or the hand. Empty if the words around it do not tell."""
    if re.search(r"script|shu\b", found[0]) or re.match(
        r"[^,]{0,50} in [a-z -]{0,20}(?:script|shu)\b", clause.bare[found.end() :]
    ):
        return _AUTHOR if "calligraph" in text and "composed" not in text else _CALLIGRAPHER
    if re.search(r"\b(?:composed|text by)\b", text):
        return _CALLIGRAPHER
    if "calligraph" in text and not re.search(r"\bin (?:his|her) (?:own )?calligraph", text):
        return _AUTHOR
    return _CALLIGRAPHER if _part(clause, found.start()) in ("head", "lid") else ""


def _is_of_stone(clause: Clause, start: int, roles: list[str]) -> bool:
    """Past the topic, only the text and the hand are still the stone's: "…, composed by"."""
    if start <= clause.topic:
        return True
    before = clause.bare[:start]
    is_relative = re.search(r":|\b(?:who|whose|which|that)\b", before[clause.topic :])
    is_resumed = re.search(r",(?: and)?(?: with)? $|composed by [^,]* and $", before)
    return bool(is_resumed) and not is_relative and set(roles) <= {_AUTHOR, _CALLIGRAPHER}


def _by_verb(clause: Clause, title: str, text: str) -> Iterator[Claim]:
    for found in PROSE.pattern(_AGENCY).finditer(clause.bare, 0, clause.end):
        if found[0].endswith(" to ") and not re.search("attributed|ascribed", found[0]):
            continue  # dedicated to
        verbs = PROSE.pattern(_VERB).findall(found["verbs"])
        roles = [PROSE.meanings("roles").get(verb) or _role_of_writing(clause, found, text) for verb in verbs]
        if _is_of_stone(clause, found.start(), roles) and not clause.bare.endswith("re-", 0, found.start()):
            known = [role for role in roles if role]
            yield from _shares(clause, found.start(), found.end(), known or [_CALLIGRAPHER], title, not known)


def _by_hand(clause: Clause, title: str) -> Iterator[Claim]:
    for found in PROSE.pattern(_HAND).finditer(clause.bare, 0, clause.end):
        roles = [_AUTHOR, _CALLIGRAPHER] if found["composed"] else [_CALLIGRAPHER]
        if _is_of_stone(clause, found.start(), roles):
            yield from _shares(clause, found.start(), found.end(), roles, title)


def _by_script(clause: Clause, title: str) -> Iterator[Claim]:
    """As in "heading in seal script by", where no verb says what was done."""
    found = PROSE.pattern("in [a-z -]{0,20}(?:script|shu) by ").search(clause.bare, 0, clause.topic)
    if found and verbs_before(clause, found.start()) == []:
        yield from _shares(clause, found.start(), found.end(), [_CALLIGRAPHER], title)


def _in_own_hand(clause: Clause, title: str, earlier: list[Claim]) -> Iterator[Claim]:
    """The author to whom "in his calligraphy" or "in Yan's calligraphy" points back."""
    found = PROSE.pattern(_OWN_HAND).search(clause.bare, 0, clause.end)
    if not found:
        return
    authors = {
        claim.value.agent: claim
        for claim in earlier
        if isinstance(claim.value, Contribution) and claim.value.agent and "role/author" in claim.value.roles
    }
    meant = [each for each in authors if found["pronoun"] or _goes_by(each, found["name"])]
    named = name_at(clause.passage, found.start("name"), title) if found["name"] else None
    agent = meant[0] if len(meant) == 1 else named.agent if named else None
    if agent:
        doubtful = clause.doubts(found.end()) or (agent in authors and authors[agent].doubtful)
        yield Claim(Contribution(agent, ("role/calligrapher",)), clause.words(*found.span()), doubtful)


def _goes_by(agent: Agent, name: str) -> bool:
    full = (agent.romanized or agent.name).lower()
    return name == full or name in full.split()


def _by_noun(clause: Clause, title: str) -> Iterator[Claim]:
    """The author in "inscription by", and the sponsor in "dedication of an image by"."""
    if (found := PROSE.pattern(_OPENING_BY).match(clause.bare, 0, clause.topic)) and clause.opens_sentence:
        roles = [PROSE.meanings("makers")[found["noun"]]]
        if not _part(clause, found.end()):
            yield from _shares(clause, found.start("noun"), found.end(), roles, title)
    if found := re.match(r'the "_*" (?:of|by) ', clause.bare):
        yield from _shares(clause, 0, found.end(), [_AUTHOR], title)
    if found := PROSE.pattern(_DEDICATION).search(clause.bare, 0, clause.topic):
        yield from _shares(clause, found.start(), found.end(), ["sponsor"], title)


def maker_claims(clause: Clause, title: str, text: str, earlier: list[Claim]) -> list[Claim]:
    """`text` is the whole note in lower case, and `earlier` holds what its earlier clauses said."""
    claims = [*_by_noun(clause, title), *_by_verb(clause, title, text), *_by_hand(clause, title)]
    claims += _by_script(clause, title)
    return [*claims, *_in_own_hand(clause, title, [*earlier, *claims])]


def attributed_names(clause: Clause, title: str) -> list[Agent]:
    """Those to whom a clause only ascribes the work, without saying which work: "Ascribed to Zheng Daozhao"."""
    found = PROSE.pattern("(?:<doubt> )?(?:ascribed|attributed) to ").match(clause.bare)
    return [name.agent for name in _names(clause, found.end(), title)] if found else []


def commemorated_claims(clause: Clause, title: str) -> Iterator[Claim]:
    found = PROSE.pattern("<commemorating> (?:of|for) ").search(clause.bare, 0, clause.topic)
    if found and not re.search(r"\b(?:by|from|near|beside) ", clause.bare[: found.start()]):
        for name in _names(clause, found.end(), title):
            last = name.agent.name.lower().rpartition(" ")[2]
            if last not in PROSE.words("addresses"):
                yield Claim(name.agent, clause.words(found.start(), name.end), clause.doubts(name.end))
