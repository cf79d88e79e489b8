"""Names that a record gives apart from their roles: 701 $a $c $f $4, or 责任者名称, 责任者说明 and 责任方式."""

import re
from dataclasses import replace

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.enclosures import split_outside
from tapian.chinese.folding import fold
from tapian.chinese.responsibility import problems
from tapian.chinese.responsibility.agents import Role, described_agent, is_doubt, is_part, people, split_life_dates
from tapian.chinese.responsibility.descriptions import describes_person, name_words
from tapian.chinese.responsibility.layout import Clause, lay_out
from tapian.chinese.responsibility.names import Form, Name, Names, lacks_surname, read_names, surnamed
from tapian.chinese.responsibility.roles import role_words
from tapian.chinese.responsibility.segmentation import LONGEST_CLAUSE, cut_clause
from tapian.chinese.term_lists import says_unknown
from tapian.model.findings import Finding, Parsed
from tapian.model.values import ConceptId, Contribution

_LONGEST_HEADING = 1000
_BRACKETS = re.compile(r"[()\[\]〔〕【】（）［］,，;；]")
_NOT_PLAIN = re.compile("[等氏某□]")
_MARKS = ' ()[]〔〕【】「」『』“”‘’"<>〈〉《》?.。*'
_FINAL_STOP = re.compile(r"(?<=\w\w)\.$|[,，;；:：/。]$")


@definitions.cached
def contribution_from_parts(name: str, note: str = "", role_text: str = "") -> Parsed[Contribution]:
    """The record vouches for the name, so no role is ever cut from it. `role_text` is words or relator codes."""
    if len(name + note + role_text) > _LONGEST_HEADING:
        return Parsed(findings=(problems.UNREAD.found(name),))
    role, unknown_roles = _read_role(role_text)
    findings = list(unknown_roles)
    remarks = [remark for piece in _BRACKETS.split(note) if piece for remark in split_life_dates(piece.strip())]
    if any(map(is_doubt, remarks)):
        role = replace(role, attributed=True)
        remarks = [remark for remark in remarks if not is_doubt(remark)]
    name = _FINAL_STOP.sub("", name.strip()).strip()
    contributions: list[Contribution] = []
    for form, contribution in _people(name, remarks):
        if form is Form.INCOMPLETE:
            findings.append(problems.INCOMPLETE_NAME.found(name))
        contributions.extend(role.given_to(contribution))
    return Parsed(tuple(contributions), tuple(dict.fromkeys(findings)))


def names_nobody(text: str) -> bool:
    """Whether a name field holds a placeholder, in whatever brackets, or words for a crowd: 「不詳」, 無, 合村人等."""
    bare, words = fold(text).strip(_MARKS), name_words()
    if says_unknown(bare) or bare in words.anonymous or bare in words.terms:
        return bool(text)
    if _is_only_role_or_dynasty(bare):
        return True
    found = words.nobody.search(bare)
    return found is not None and (found.start() == 0 or found.end() == len(bare)) and not _names_someone(bare)


def _is_only_role_or_dynasty(folded: str) -> bool:
    """御書, 自撰, 唐."""
    role = 1 < len(folded) < 6 and not surnamed(folded) and folded[0] in "御自奉" and role_words().whole(folded)
    return bool(role) or folded in name_words().bare_dynasties


def _names_someone(folded: str) -> bool:
    """王明等二十人 and 王明、佚名 do."""
    first = re.split("[、,;(等]", folded)[0]
    return len(first) > 1 and first != folded and not name_words().nobody.search(first) and not describes_person(first)


def _people(name: str, remarks: list[str]) -> list[tuple[Form, Contribution]]:
    if names_nobody(name):
        return [(Form.ANONYMOUS, Contribution(None))]
    if not HAN.search(name):  # the comma of "Austen, Jane" divides nothing
        supplied = name.startswith("[") and name.endswith("]")
        agent = described_agent(name[1:-1] if supplied else name, remarks, False)
        return [(Form.PERSON, Contribution(agent, supplied=supplied))] if any(map(str.isalpha, name)) else []
    if _is_plain(fold(name)) and not any(map(is_part, remarks)) and not lacks_surname(name, remarks):
        return [(Form.PERSON, Contribution(described_agent(name, remarks, False)))]
    found = []
    for piece in split_outside(name, rf"[、;]|(?<={HAN.pattern}{{2}}),(?={HAN.pattern}{{2}})"):
        if names_nobody(piece):
            found.append((Form.ANONYMOUS, Contribution(None)))
            continue
        clauses = lay_out(piece)
        if len(clauses) != 1:
            found.append((Form.PERSON, Contribution(described_agent(piece, remarks, False))))
            continue
        clause = clauses[0]
        clause.asides[0] = [*remarks, *clause.asides.get(0, ())]
        found += [(one.form, person) for one, person in people(clause, 0, len(clause.folded), _vouched(clause))]
    return found


def _is_plain(folded: str) -> bool:
    """A surname and a given name, with no mark and nothing missing."""
    return (
        surnamed(folded)
        and folded.isalpha()
        and not (_NOT_PLAIN.search(folded) or name_words().address.fullmatch(folded))
    )


def _vouched(clause: Clause) -> Names:
    size = len(clause.folded)
    if _is_plain(clause.folded):
        return Names((Name(0, 0, size),), 0)
    if size <= LONGEST_CLAUSE and (names := read_names(clause.folded, True)):
        return names
    unknown = all(share.declared_unknown for share in cut_clause(clause)[0].shares)
    return Names((Name(0, 0, size, Form.ANONYMOUS if unknown else Form.PERSON),), 0)


@definitions.cached
def _read_role(text: str) -> tuple[Role, tuple[Finding, ...]]:
    words, name_lists = role_words(), name_words()
    roles: list[ConceptId] = []
    scripts: list[ConceptId] = []
    findings, part, attributed = [], "", False
    for piece in re.split(r"[,，、;；・()（）\[\]]", text):
        folded = fold(piece).strip(" .")
        code = folded.rpartition("/relators/")[2]
        if suffix := next((found for found in name_lists.part.finditer(folded) if found.end() == len(folded)), None):
            part, folded = piece.strip(" .")[suffix.start() :], folded[: suffix.start()]
        if known := words.by_code.get(code) or words.by_label.get(folded) or words.by_label.get(f"{folded}."):
            roles.append(known)
        elif is_doubt(folded):
            attributed = True
        elif len(folded) < LONGEST_CLAUSE and (act := words.whole(folded.replace(" ", "").lstrip("等并"))):
            roles += act.roles
            scripts += act.scripts
        elif folded:
            findings.append(problems.UNKNOWN_ROLE.found(piece.strip()))
    role = Role(tuple(dict.fromkeys(roles)), text.strip(), tuple(dict.fromkeys(scripts)), part, attributed)
    return role, tuple(findings)
