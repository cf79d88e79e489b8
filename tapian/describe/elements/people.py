"""Reads 责任者, and merges a statement of responsibility with the name fields that repeat it."""

import functools
import re
from collections.abc import Iterator
from dataclasses import replace

from tapian.chinese.characters import HAN
from tapian.chinese.enclosures import clauses
from tapian.chinese.faces import is_main_text
from tapian.chinese.folding import fold, match_key
from tapian.chinese.pinyin import normalize_pinyin
from tapian.chinese.responsibility import (
    concerns_copy,
    contribution_from_parts,
    is_of_copy,
    is_responsibility,
    is_shared_title,
    parse_commemorated,
    parse_responsibility,
    read_extras,
    settle_seal_writers,
    without_extras,
)
from tapian.chinese.responsibility.neighbours import HEADING_WRITER, LID_WRITER, SEAL
from tapian.chinese.responsibility.problems import INCOMPLETE_NAME, UNREAD
from tapian.chinese.vocabulary import lineage
from tapian.describe.cell_parsers import bare_english_names, is_english
from tapian.describe.elements.builder import DescriptionBuilder, Display, extend
from tapian.describe.elements.titles import read_keywords
from tapian.describe.entries import Entry
from tapian.describe.signs import shows
from tapian.english import parse_english_makers
from tapian.model.claims import Claim, TextContext
from tapian.model.description import Description, Kind
from tapian.model.elements import Element
from tapian.model.values import Agent, Contribution, Origin

_RELATOR_CODE = re.compile(r"\d{3}|[a-z]{3}|https?://\S+")
_MAKER_WORD = re.compile("[撰書书篆]")
_ATTRIBUTED = re.compile(r"\(?\b(?:attributed(?: name)?|att)\b\)?")
_NOBODY = Agent("")
_SEPARATORS = ";；\n"


def read_statement(builder: DescriptionBuilder, entry: Entry) -> None:
    if _is_bare_name(entry):
        shown = len(builder.displays)
        read_name(builder, entry)
        builder.keep(entry._replace(text="；".join(display.text for display in builder.displays[shown:])))
        return
    text = _display(entry.text, entry.agent_note, "")
    builder.description.add_text(Element.RESPONSIBILITY, text)
    repeated = next((one.contributions for one in builder.displays if one.of_heading and one.text == text), None)
    if repeated and not entry.pinyin:  # a name field has said the same in parts
        builder.stated += repeated
    elif is_english(text) and not builder.of_book and _read_english_statement(builder, entry):
        return
    elif HAN.search(text) or not builder.named:
        parsed = parse_responsibility(text, (one.agent.name for one in builder.named if one.agent))
        # A book's headings are its agents; its statement of responsibility is only a transcription.
        found = parsed.values if builder.of_book and builder.named else builder.take(parsed, entry)
        builder.stated.extend(
            _completed(one, entry, entry.pinyin if _spells(entry.pinyin, found) else "") for one in found
        )


def _read_english_statement(builder: DescriptionBuilder, entry: Entry) -> bool:
    """False if it names no maker. A name is left out if a name field may be the same person in another spelling."""
    claims, unread = parse_english_makers(entry.text, builder.description.title)
    shares = [claim.value for claim in claims if isinstance(claim.value, Contribution)]
    unmatched = [heading for heading in builder.named if not _heading_of(heading, shares)]
    for claim in claims:
        share = claim.value
        if claim.doubtful or not isinstance(share, Contribution):
            builder.claims.append((Origin.NOTE, claim))
        elif heading := _heading_of(share, builder.named):
            builder.stated.append(replace(share, agent=heading.agent))
        elif all(one.roles and set(one.roles).isdisjoint(share.roles) for one in unmatched):
            builder.stated.append(share)
    if claims and not builder.named:
        builder.note(map(UNREAD.found, unread), entry)
    return bool(claims)


def _spellings(agent: Agent | None) -> set[str]:
    return {match_key(name) for name in (agent.name, agent.romanized, agent.pinyin) if name} if agent else set()


def _heading_of(share: Contribution, headings: list[Contribution]) -> Contribution | None:
    return next((one for one in headings if _spellings(one.agent) & _spellings(share.agent)), None)


def settle_claimed_makers(builder: DescriptionBuilder) -> None:
    """A note's "calligraphy by Yan Zhenqing" and the heading 顏真卿 (Yan, Zhenqing) are one person."""
    made = builder.description
    for share in [one for one in made.contributions if one in made.evidence] if builder.named else ():
        heading = _heading_of(share, [one for one in made.contributions if one not in made.evidence])
        if heading and heading.agent != share.agent:
            same = replace(share, agent=heading.agent)
            made.contributions[made.contributions.index(share)] = same
            made.evidence[same] = made.evidence.pop(share)


def _is_bare_name(entry: Entry) -> bool:
    """Whether a 责任者 cell holds only the name, and leaves the rest to other columns."""
    if not entry.text:
        return True
    if entry.role:
        return not _states_role(entry)
    return bool(entry.agent_note) and not is_responsibility(entry.text)


def _states_role(entry: Entry) -> bool:
    """Whether a cell in a column for one role states a role itself (歐陽詢書), or holds only a script (正書)."""
    is_statement = entry.text.endswith((entry.role, "撰", "書", "书")) or "：" in entry.text
    if len(entry.text) > 3 and is_statement and is_responsibility(entry.text):
        return True
    shares = parse_responsibility(entry.text).values if fold(entry.role) == "书" else ()
    return bool(shares) and all(share.script for share in shares) and (len(entry.text) > 3 or not shares[0].agent)


def _spells(pinyin: str, found: tuple[Contribution, ...]) -> bool:
    """Whether the pinyin beside a statement is that of its one name, and not of the whole statement."""
    agent = found[0].agent if pinyin and len(found) == 1 else None
    return agent is not None and len(normalize_pinyin(pinyin).split()) == len(agent.name)


def _shares(text: str, count: int) -> list[str] | None:
    """A cell's value for each of `count` names: one for all, or one each."""
    values = clauses(text, _SEPARATORS) if count > 1 else []
    return values if len(values) == count else [text] * count if len(values) < 2 else None


@functools.lru_cache(maxsize=1024)
def _in_words(role: str) -> str:
    """责任方式 without the relator codes, which mean nothing to a reader."""
    return "、".join(word for word in role.split("、") if not _RELATOR_CODE.fullmatch(word))


def _display(name: str, note: str, role: str) -> str:
    note = note.strip("（）() ")
    if not HAN.search(name):
        return ", ".join(filter(None, (name, note, role)))
    role = f", {role}" if role[:1].isascii() and role else role  # 歐陽詢, calligrapher
    return f"（{note}）{name}{role}" if note else f"{name}{role}"


def _is_no_maker(entry: Entry) -> bool:
    """MARC also gives name fields to whom the stone honours, and to the library or the collection that has the copy."""
    if entry.role:
        return all(shows("role_of_no_maker", role) for role in entry.role.split("、"))
    return bool(entry.heading and entry.heading.organization) and shows("collection", entry.text)


def read_name(builder: DescriptionBuilder, entry: Entry) -> None:
    """Reads 责任者名称 with its 说明, 拼音 and 责任方式, or a MARC name field."""
    if not entry.text:
        builder.unpaired(entry, entry.agent_note, entry.role, entry.pinyin)
        return
    if entry.heading and not builder.of_book and _is_no_maker(entry):
        read_keywords(builder, entry.part(Element.KEYWORDS, entry.text))
        return
    names = [entry.text] if entry.heading else clauses(entry.text, _SEPARATORS) or [entry.text]
    columns = []
    for text in (entry.agent_note, entry.role, entry.pinyin):
        if (shares := _shares(text, len(names))) is None:
            builder.unpaired(entry, text)
        columns.append(shares or [""] * len(names))
    for name, note, role, pinyin in zip(names, *columns, strict=True):
        # "Su Shi (1037-1101)." in a column for one role
        english = bare_english_names(name) if not entry.heading and is_english(name) else []
        known = english[0] if len(english) == 1 and english[0].life_dates else None
        parsed = contribution_from_parts(known.name if known else name, note, _ATTRIBUTED.sub("（傳）", role))
        found = builder.take(parsed, entry)
        if len(found) != 1 or (len(names) > 1 and pinyin == entry.pinyin):
            pinyin = ""
        named = [_completed(one, entry._replace(heading=entry.heading or known), pinyin) for one in found]
        builder.named += named
        words = _in_words(role)
        understood = words == role and role.isalpha() and len(found) == 1 and not parsed.findings and HAN.search(name)
        builder.displays.append(Display(_display(name, note, words), bool(entry.heading), named if understood else []))


def _completed(contribution: Contribution, entry: Entry, pinyin: str) -> Contribution:
    if entry.heading and (words := _in_words(contribution.role_text)) != contribution.role_text:
        contribution = replace(contribution, role_text=words)
    known = entry.heading or _NOBODY
    if pinyin:
        known = replace(known, pinyin=normalize_pinyin(pinyin))
    if contribution.agent is None or not (
        known.organization or known.pinyin or known.romanized or known.life_dates or known.authority_ids
    ):
        return contribution
    # A body's name is whole as it stands, whatever it ends in: 曲阜孔氏.
    agent = replace(contribution.agent, name=known.name) if known.organization else contribution.agent
    return replace(contribution, agent=_merged(agent, known))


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
    return one.agent.name == other.agent.name or match_key(one.agent.name) == match_key(other.agent.name)


def _join(contributions: list[Contribution], heading: Contribution) -> bool:
    """Completes the contributions that a heading names again. False if it names none of them."""
    places = [index for index, stated in enumerate(contributions) if _same_agent(stated, heading)]
    if not places or heading.agent is None:
        return bool(places)
    for index in places:
        stated = contributions[index]
        if stated.agent and stated.agent != heading.agent:
            contributions[index] = replace(stated, agent=_merged(stated.agent, heading.agent))
    covered = {role for index in places for stated in contributions[index].roles for role in lineage(stated)}
    if not covered.issuperset(heading.roles):
        first = contributions[places[0]]
        if first.roles:
            contributions.append(replace(heading, agent=first.agent))
        else:
            contributions[places[0]] = replace(heading, agent=first.agent)
    return True


def _only_repeats(stated: list[Contribution], named: list[Contribution]) -> bool:
    """Whether the name fields add nothing: they equal the statement, and nobody in it has a second share."""
    return stated == named and len({match_key(one.agent.name) for one in stated if one.agent}) == len(stated)


def settle_contributions(builder: DescriptionBuilder) -> None:
    made, contributions = builder.description, list(dict.fromkeys(builder.stated))
    if builder.of_book and builder.named:
        contributions = [stated for stated in contributions if any(_same_agent(stated, n) for n in builder.named)]
    from_prose = len(contributions)
    for heading in [] if _only_repeats(contributions, builder.named) else builder.named:
        stated = contributions[:from_prose]
        if _join(stated, heading):
            contributions = stated[:from_prose] + contributions[from_prose:] + stated[from_prose:]
        elif not (made.kind is Kind.RUBBING and concerns_copy(heading) and _join(made.copy_contributions, heading)):
            contributions.append(heading)
    if any("篆" in one.role_text for one in contributions):
        contributions = _with_seal_writers(made, contributions)
    for index, contribution in enumerate(contributions):
        # Only a statement lists the makers in the order of their work.
        of_copy = is_of_copy(contributions[:from_prose], index) if index < from_prose else concerns_copy(contribution)
        extend(made.copy_contributions if of_copy and made.kind is Kind.RUBBING else made.contributions, [contribution])
    if made.kind is Kind.RUBBING:
        builder.claims += [(Origin.NOTE, claim) for claim in _out_of_place(made)]
    _settle_statement(builder)


def _with_seal_writers(made: Description, contributions: list[Contribution]) -> list[Contribution]:
    """Settles a bare 篆 by all that the record says: its other makers, its script, and whether it has a lid."""
    scripts = [script for one in made.writings if is_main_text(one.part, ()) for script in one.scripts]
    other_script = bool(scripts) and not any(SEAL in lineage(script) for script in scripts)
    title_role = LID_WRITER if "墓志" in fold(made.title) else HEADING_WRITER
    return settle_seal_writers(contributions, other_script=other_script, title_role=title_role)


def _out_of_place(made: Description) -> Iterator[Claim]:
    """The date, the language and a recutting among the makers, and the makers in a cell for the date."""
    dynasties = {one.agent.dynasty for one in made.contributions if one.agent} - {None}
    context = TextContext(
        made.title, made.dynasty or (dynasties.pop() if len(dynasties) == 1 else None), tuple(made.dates)
    )
    for text in made.text(Element.RESPONSIBILITY):
        extras = read_extras(text, context)
        made.findings += [finding.in_field(Element.RESPONSIBILITY.value) for finding in extras.findings]
        yield from extras.values
    for share in made.contributions:
        if shows("recutting", share.role_text) and not share.part:
            yield Claim("carving/recut", share.role_text, share.attributed)
    for text in filter(_MAKER_WORD.search, made.text(Element.DATE)):
        makers = without_extras(text).strip(" ；;，,。")
        if makers != text and is_responsibility(makers):
            yield from (Claim(share, makers) for share in parse_responsibility(makers).values)


def settle_rulers(builder: DescriptionBuilder) -> None:
    """A bare 太宗 is of the work's own dynasty. Where that is not plain, he would merge with every other 太宗."""
    made = builder.description
    for index, contribution in enumerate(made.contributions):
        agent = contribution.agent
        if agent and not (agent.dynasty or agent.authority_ids or agent.life_dates) and is_shared_title(agent.name):
            dynasties = {date.dynasty or made.dynasty for date in made.dates} or {made.dynasty}
            recut = "carving/recut" in made.concepts or any(date.basis == "date-basis/recut" for date in made.dates)
            if recut or len(dynasties) > 1 or None in dynasties:
                made.contributions[index] = replace(contribution, agent=None)
                if contribution in made.evidence:
                    made.evidence[made.contributions[index]] = made.evidence[contribution]
                made.findings.append(INCOMPLETE_NAME.found(agent.name, field=Element.RESPONSIBILITY.value))


def _settle_statement(builder: DescriptionBuilder) -> None:
    """One text, as the rules display it. MARC's headings make it only for a record that has no statement."""
    statements = builder.description.text(Element.RESPONSIBILITY)
    written = "".join(statements)
    more = [one.text for one in builder.displays if not (written and one.of_heading) and one.text not in written]
    if parts := list(dict.fromkeys(statements + more)):
        builder.description.texts[Element.RESPONSIBILITY] = [("；" if HAN.search(parts[0]) else " ; ").join(parts)]


def read_commemorated(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    extend(builder.description.commemorated, parse_commemorated(entry.text))
