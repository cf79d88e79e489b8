"""Reads 责任者, and merges a statement of responsibility with the name fields that repeat it."""

from dataclasses import replace

from tapian.chinese.folding import match_key
from tapian.chinese.pinyin import normalize_pinyin
from tapian.chinese.responsibility import contribution_from_parts, parse_responsibility
from tapian.chinese.vocabulary import lineage
from tapian.describe.elements.draft import Draft, extend
from tapian.describe.entries import Entry
from tapian.describe.signs import HAN, clauses
from tapian.model.description import Kind
from tapian.model.elements import Element
from tapian.model.values import Agent, Contribution

# Those who had a hand in the copy, not in the inscription.
_COPY_ROLES = frozenset(
    f"role/{slug}"
    for slug in (
        *("collector", "rubbing-maker", "colophon-writer", "mounter"),
        *("donor", "seller", "transferor", "publisher", "printer", "photographer"),
    )
)
_SEPARATORS = ";；\n"


def read_statement(draft: Draft, entry: Entry) -> None:
    if entry.role or entry.agent_note or entry.pinyin:
        shown = len(draft.displays)
        read_name(draft, entry)
        draft.keep(entry._replace(text="；".join(draft.displays[shown:])))
        return
    draft.keep(entry)
    if HAN.search(entry.text) or not draft.named:
        parsed = parse_responsibility(entry.text)
        # A book's headings are its agents; its statement of responsibility is only a transcription.
        draft.stated.extend(parsed.values if draft.of_book and draft.named else draft.take(parsed, entry))


def _shares(text: str, count: int) -> list[str] | None:
    """A cell's value for each of `count` names: one for all, or one each."""
    values = clauses(text, _SEPARATORS) if count > 1 else []
    return values if len(values) == count else [text] * count if len(values) < 2 else None


def _display(name: str, note: str, role: str) -> str:
    note = note.strip("（）() ")
    if not HAN.search(name):
        return ", ".join(filter(None, (name, note, role)))
    return f"（{note}）{name}{role}" if note else f"{name}{role}"


def read_name(draft: Draft, entry: Entry) -> None:
    """Reads 责任者名称 with its 说明, 拼音 and 责任方式, or a MARC name field."""
    if not entry.text:
        draft.unpaired(entry, entry.agent_note, entry.role, entry.pinyin)
        return
    names = [entry.text] if entry.heading else clauses(entry.text, _SEPARATORS) or [entry.text]
    columns = []
    for text in (entry.agent_note, entry.role, entry.pinyin):
        if (shares := _shares(text, len(names))) is None:
            draft.unpaired(entry, text)
        columns.append(shares or [""] * len(names))
    for name, note, role, pinyin in zip(names, *columns, strict=True):
        draft.displays.append(_display(name, note, role))
        found = draft.take(contribution_from_parts(name, note, role), entry)
        if len(found) != 1 or (len(names) > 1 and pinyin == entry.pinyin):
            pinyin = ""
        draft.named.extend(_completed(contribution, entry, pinyin) for contribution in found)


def _completed(contribution: Contribution, entry: Entry, pinyin: str) -> Contribution:
    if contribution.agent is None or not (entry.heading or pinyin):
        return contribution
    known = replace(entry.heading or Agent(""), pinyin=normalize_pinyin(pinyin) if pinyin else "")
    return replace(contribution, agent=_merged(contribution.agent, known))


def _merged(agent: Agent, other: Agent) -> Agent:
    return Agent(
        agent.name,
        agent.organization or other.organization,
        agent.dynasty or other.dynasty,
        agent.note or other.note,
        agent.pinyin or other.pinyin,
        agent.romanized or other.romanized,
        agent.life_dates or other.life_dates,
        tuple(dict.fromkeys(agent.authority_ids + other.authority_ids)),
    )


def _same_agent(one: Contribution, other: Contribution) -> bool:
    if one.agent is None or other.agent is None:
        return one.agent is other.agent and (one.roles == other.roles or not other.roles)
    return match_key(one.agent.name) == match_key(other.agent.name)


def _join(contributions: list[Contribution], heading: Contribution) -> bool:
    """Completes the contributions that a heading names again. False if it names none of them."""
    places = [index for index, stated in enumerate(contributions) if _same_agent(stated, heading)]
    if not places or heading.agent is None:
        return bool(places)
    for index in places:
        stated = contributions[index]
        if stated.agent:
            contributions[index] = replace(stated, agent=_merged(stated.agent, heading.agent))
    covered = {role for index in places for stated in contributions[index].roles for role in lineage(stated)}
    if not covered.issuperset(heading.roles):
        first = contributions[places[0]]
        if first.roles:
            contributions.append(replace(heading, agent=first.agent))
        else:
            contributions[places[0]] = replace(heading, agent=first.agent)
    return True


def _of_the_copy(contribution: Contribution) -> bool:
    return bool(contribution.roles) and all(not _COPY_ROLES.isdisjoint(lineage(role)) for role in contribution.roles)


def settle_contributions(draft: Draft) -> None:
    made, contributions = draft.description, list(dict.fromkeys(draft.stated))
    if draft.of_book and draft.named:
        contributions = [stated for stated in contributions if any(_same_agent(stated, n) for n in draft.named)]
    from_prose = len(contributions)
    for heading in draft.named:
        stated = contributions[:from_prose]
        if _join(stated, heading):
            contributions = stated[:from_prose] + contributions[from_prose:] + stated[from_prose:]
        elif not (made.kind is Kind.RUBBING and _of_the_copy(heading) and _join(made.copy_contributions, heading)):
            contributions.append(heading)
    for contribution in contributions:
        of_copy = made.kind is Kind.RUBBING and _of_the_copy(contribution)
        extend(made.copy_contributions if of_copy else made.contributions, [contribution])
    if statements := made.text(Element.RESPONSIBILITY) or list(dict.fromkeys(draft.displays)):
        made.texts[Element.RESPONSIBILITY] = [("；" if HAN.search(statements[0]) else " ; ").join(statements)]
