"""Reads a whole statement of responsibility, clause by clause."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.responsibility import problems
from tapian.chinese.responsibility.agents import Role, is_doubt, is_part, people, share_dynasty
from tapian.chinese.responsibility.craftsmen import without_craftsmen_as_sponsors
from tapian.chinese.responsibility.descriptions import describes_person, dynasty_length, name_words
from tapian.chinese.responsibility.extras import find_extras, without_extras
from tapian.chinese.responsibility.full_names import is_full_name, is_place_or_thing
from tapian.chinese.responsibility.layout import Clause, lay_out
from tapian.chinese.responsibility.names import (
    KNOWN,
    LIKELY,
    POSSIBLE,
    SURNAMED,
    Form,
    Names,
    looks_japanese,
    read_names,
    read_vouched,
    surnamed,
)
from tapian.chinese.responsibility.neighbours import settle_seal_writers
from tapian.chinese.responsibility.roles import AUTHOR, BOUNDARY, CALLIGRAPHER, role_words
from tapian.chinese.responsibility.segmentation import LONGEST_CLAUSE, Cut, Share, cut_clause, name_spans
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import Agent, Contribution

_LATIN = re.compile(r"[\x00-\u024f]*")
_LONGEST_LIST = 200
_LONGEST_UNKNOWN_ROLE = 5


def parse_responsibility(text: str, names: Iterable[str] = ()) -> Parsed[Contribution]:
    """The contributions that a statement names. What is in doubt gives a finding and no agent.

    `names` are those that the record gives in fields of their own. They settle where a name ends.
    A date or a language among the makers is left to `read_extras`.
    """
    text = without_extras(text)
    parsed, folded = _read(text)[0], fold(text)
    found = {fold(contribution.agent.name) for contribution in parsed.values if contribution.agent}
    vouched = frozenset(name for name in map(fold, names) if len(name) > 1 and name in folded)
    return parsed if vouched <= found else _read(text, vouched)[0]


def is_responsibility(text: str) -> bool:
    """Whether all of a text, such as a free note, reads as a statement of responsibility beyond doubt."""
    return _read(text)[1] and not find_extras(text)


@dataclass(slots=True)
class _Option:
    """A clause, read both ways: as names with roles, and as nothing but names."""

    clause: Clause
    cut: Cut
    rival: Cut | None
    bare: Names | None

    @property
    def has_role(self) -> bool:
        return not all(share.unread for share in self.cut.shares)

    @property
    def either(self) -> bool:
        """王玉書 is a name, or 王玉 and a role."""
        act = self.cut.shares[0].act
        return bool(self.bare and act and not act.plain and abs(self.bare.cost - self.cut.cost) < 2)

    @property
    def only_names(self) -> bool:
        return bool(self.bare and (not self.has_role or self.bare.cost <= self.cut.cost - 2))

    @property
    def sure_role(self) -> bool:
        return self.has_role and not self.either and not self.only_names


@definitions.cached
def _read(text: str, vouched: frozenset[str] = frozenset()) -> tuple[Parsed[Contribution], bool]:
    options = [_option(replace(clause, vouched=vouched) if vouched else clause) for clause in lay_out(text)]
    chinese = [option for option in options if not _LATIN.fullmatch(option.clause.folded)]
    if any(option.has_role for option in chinese):  # the rest is then a museum's English version of it
        options = [option for option in options if not _is_translation(option.clause)]
    statement = _Statement(options)
    statement.read()
    statement.drop_weak_names()
    contributions = settle_seal_writers(without_craftsmen_as_sponsors(statement.contributions))
    parsed = Parsed(tuple(dict.fromkeys(contributions)), tuple(dict.fromkeys(statement.findings)))
    return parsed, statement.evident and statement.certain


def _is_translation(clause: Clause) -> bool:
    return bool(_LATIN.fullmatch(clause.folded)) and clause.ending != "、"


def _option(clause: Clause) -> _Option:
    bare = None
    if len(clause.folded) <= LONGEST_CLAUSE:
        bare = read_vouched(clause.folded, 0 in clause.asides or _labelled_role(clause) is not None, clause.vouched)
    option = _Option(clause, *cut_clause(clause), bare)
    if not (bare and option.has_role and bare.members[0].form is Form.PERSON):
        return option
    if bare.cost > SURNAMED or (
        bare.cost > 0 and bare.members[0].start and clause.folded[-1] not in role_words().faint
    ):
        option.bare = None  # a word that is a poor name and ends in a role has the role
    return option


def _labelled_role(clause: Clause) -> Role | None:
    """The role of 撰者：李邕."""
    act = role_words().whole(fold(clause.label).rstrip("者人")) if 0 < len(clause.label) < 12 else None
    return Role(act.roles, clause.label, act.scripts) if act else None


@dataclass
class _Statement:
    options: list[_Option]
    contributions: list[Contribution] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    evident: bool = False  # something shows that this is a statement of responsibility
    certain: bool = True  # and nothing in it could well be other words
    _waiting: list[tuple[Clause, Names]] = field(default_factory=list)  # names that share the next role
    _weak: list[Contribution] = field(default_factory=list)  # of names that only their role vouches for
    _label: Role | None = None

    def read(self) -> None:
        after_roles = {option.clause.ending for option in self.options if option.sure_role}
        for index, option in enumerate(self.options):
            clause = option.clause
            following = self.options[index + 1] if clause.ending != ";" and index + 1 < len(self.options) else None
            self._label = _labelled_role(clause) or self._label
            if self._waiting and self._waiting[-1][0].ending == "/" and clause.folded[0] not in name_words().telling:
                self._take_unknown_role(clause)
            elif option.bare and (option.only_names or (option.either and self._label)):
                self._waiting.append((clause, option.bare))
            elif option.either:
                self._settle(option, following, after_roles)
            else:
                self._take(option, bool(after_roles) and len(self.options) > 1)
            if not following or following.clause.label or len(self._waiting) > _LONGEST_LIST:
                self._release(self._label)
                self._label = None

    def _take_unknown_role(self, clause: Clause) -> None:
        """In 高島四景/置 a slash sets off a role. In running text it is only the end of a line."""
        if len(clause.folded) > _LONGEST_UNKNOWN_ROLE or name_words().never.search(clause.folded):
            self._release(None)
            self._report(problems.UNREAD, clause.text())
        else:
            self._report(problems.UNKNOWN_ROLE, clause.text())
            self._release(Role(text=clause.text()))

    def drop_weak_names(self) -> None:
        """Where spaces break up a text that is partly unread, words without a surname are seldom a name."""
        broken = any(option.clause.ending in " /" for option in self.options)
        if broken and any(finding.problem is problems.UNREAD for finding in self.findings):
            for share in self._weak:
                self._report(problems.UNREAD, share.agent.name + share.role_text if share.agent else share.role_text)
            weak = set(self._weak)
            self.contributions = [share for share in self.contributions if share not in weak]

    def _settle(self, option: _Option, following: _Option | None, after_roles: set[str]) -> None:
        """Decides by its neighbours whether the last character of 王玉書 is a role."""
        clause, act = option.clause, option.cut.shares[0].act
        assert act is not None
        assert option.bare is not None
        in_list = following is not None and clause.ending == "、" and "、" not in after_roles
        namelike = act.faint or clause.folded[-2:] in name_words().given_names
        next_act = following.cut.shares[0].act if following else None
        if in_list and next_act and next_act.roles == act.roles:
            self._waiting.append((clause, option.bare))
        elif in_list or (namelike and not after_roles):
            self._report(problems.AMBIGUOUS, clause.text())
        else:
            self._take(option, True)

    def _take(self, option: _Option, among_roles: bool) -> None:
        clause, shares = option.clause, option.cut.shares
        agreed = option.rival.people if option.rival else None
        alone = len(shares) == 1 and not among_roles
        for share, following in zip_longest(shares, shares[1:]):
            if share.unread or _is_title(clause, share) or (alone and _is_flimsy(clause, share)):
                self._report(problems.UNREAD, clause.text(share.start, share.end))
                continue
            role = _role(clause, share)
            listed = len(self.contributions)
            if share is shares[0]:
                self._release(role if share.names else None)
            disputed = agreed is not None and not agreed.issuperset(name_spans(share))
            if disputed or _is_contradicted(share, following):
                self._report(problems.AMBIGUOUS, clause.text(share.start, share.end))
            elif share.names:
                self._add(clause, share.start, share.middle, share.names, role)
                self.contributions[listed:] = share_dynasty(self.contributions[listed:])
                self.evident |= bool(share.act and (not share.act.faint or clause.slashed))
            elif share.declared_unknown or not self._give_script(role):
                self._add_unnamed(role)
                self.evident |= share.declared_unknown and bool(share.act)
            if share.act and share.act.models:
                self._add_models(clause, share.act.models, role)

    def _release(self, role: Role | None) -> None:
        """Gives the waiting names their role. Without one, only what has the shape of a name is taken for one."""
        for clause, names in self._waiting:
            if _may_share_role(clause, names) if role else self._may_stand_alone(clause, names):
                self._add(clause, 0, len(clause.folded), names, role or Role())
                self.evident |= role is not None and role is self._label
                self.certain &= role is not None
            else:
                self._report(problems.UNREAD, clause.text())
        self._waiting.clear()

    def _may_stand_alone(self, clause: Clause, names: Names) -> bool:
        """Among other words, a name without a role is as often a place or a title: 顏真卿書 曲阜."""
        first = names.members[0]
        name = clause.folded[first.start : first.end]
        if any(_is_noted(clause, place) for place in (0, first.start)):
            return len(names.members) > 1 or not _hides_unknown_role(name)
        likely = names.cost <= LIKELY * len(names.members) or looks_japanese(name)
        if not likely or first.form is Form.BODY or is_place_or_thing(name):
            return False
        return self._only_names or names.cost <= KNOWN or (self._punctuated and is_full_name(name))

    @cached_property
    def _only_names(self) -> bool:
        return all(option.only_names for option in self.options)

    @cached_property
    def _punctuated(self) -> bool:
        """Whether all the clauses are names or roles, with more than a space between them."""
        return all((one.bare or one.has_role) and one.clause.ending not in " /" for one in self.options)

    def _add(self, clause: Clause, start: int, end: int, names: Names, role: Role) -> None:
        for name, contribution in people(clause, start, end, names):
            if name.form is Form.INCOMPLETE:
                self.findings.append(problems.INCOMPLETE_NAME.found(clause.text(name.start, name.end)))
                self.certain &= name.lead < name.start  # 次子令臣 is plainly somebody
            self.contributions.extend(role.given_to(contribution))
            if contribution.agent and not _has_evidence(contribution.agent):
                self._weak.extend(role.given_to(contribution))
        noted = _is_noted(clause, start)
        composed = "撰" in role.text or (self.evident and names.cost <= POSSIBLE + 3)
        marked = clause.folded[end : end + 1] == BOUNDARY and clause.slashed
        self.certain &= (
            noted
            or composed
            or marked
            or looks_japanese(clause.folded[start:end])
            or names.cost <= LIKELY * len(names.members)
        )
        self.certain &= not clause.label or is_part(clause.label) or _labelled_role(clause) is not None

    def _give_script(self, role: Role) -> bool:
        """In 褚遂良書 正書 the script is that of the calligrapher before it."""
        previous = self.contributions[-1] if self.contributions else None
        if not previous or previous.script or role.roles != (CALLIGRAPHER,) or len(role.scripts) != 1:
            return False
        if previous.roles[-1:] != (CALLIGRAPHER,) or previous.part != role.part:
            return False
        self.contributions[-1] = replace(previous, script=role.scripts[0])
        return True

    def _add_unnamed(self, role: Role) -> None:
        """八分書無書撰人姓名 speaks twice of one unknown calligrapher."""
        previous = self.contributions[-1] if self.contributions else None
        if previous and not previous.agent and not role.scripts:
            role = replace(role, roles=tuple(found for found in role.roles if found not in previous.roles))
        if role.roles or not previous:
            self.contributions.extend(role.given_to(Contribution(None)))

    def _add_models(self, clause: Clause, span: tuple[int, int], role: Role) -> None:
        """The hands that 集王羲之書 draws on. 集王書 names nobody, however well it is understood."""
        names = read_names(clause.folded[span[0] : span[1]])
        if names and names.cost <= LIKELY * len(names.members):
            model = replace(role, roles=(CALLIGRAPHER,))
            for _, contribution in people(clause, *span, names):
                self.contributions.extend(model.given_to(contribution))

    def _report(self, problem: Problem, text: str) -> None:
        self.findings.append(problem.found(text))
        self.certain = False


def _has_evidence(agent: Agent) -> bool:
    """Whether a name has more than its role to speak for it: a surname, a note, or fame."""
    name, words = fold(agent.name), name_words()
    is_ruler = words.ruler.fullmatch(name, dynasty_length(name)) or words.prince.fullmatch(name)
    shaped = surnamed(name) or words.japanese_shape.match(name) or name in words.known or name[0] in words.telling
    return bool(agent.note or agent.organization or is_ruler or shaped)


def _is_noted(clause: Clause, place: int) -> bool:
    """Whether （唐） or the like stands before this place."""
    return any(map(describes_person, clause.asides.get(place, ())))


def _may_share_role(clause: Clause, names: Names) -> bool:
    """A space divides remarks as well as names, so what stands before one needs the look of a name."""
    if _is_noted(clause, 0) or looks_japanese(clause.folded):
        return True
    if clause.ending == " " and not clause.label:
        return names.cost <= LIKELY * len(names.members) and not is_place_or_thing(clause.folded)
    return names.cost <= max(POSSIBLE + 3, LIKELY * len(names.members))


def _hides_unknown_role(name: str) -> bool:
    """呂彥直監工 is too long for a name that opens with a Chinese surname."""
    words = name_words()
    if len(name) <= 3 or words.compound.match(name) or words.japanese_shape.match(name) or words.prince.fullmatch(name):
        return False
    opens_with_name = name[0] in words.telling or (name[0] in words.surnames and len(name) > 4)
    return (opens_with_name and not words.organization.fullmatch(name)) or "书" in name[2:-1]


def _is_title(clause: Clause, share: Share) -> bool:
    """醉翁亭記 and 文正書院記 are works. A slash or brackets would show that 記 is a role."""
    if not (share.act and share.act.faint and share.names) or _is_noted(clause, share.start):
        return False
    last = share.names.members[-1]
    name = clause.folded[share.start + last.start : share.middle]
    if last.form is Form.BODY:
        return share.act.roles == (AUTHOR,)
    return name[-1] in name_words().building_endings and share.names.cost > LIKELY and not looks_japanese(name)


def _is_flimsy(clause: Clause, share: Share) -> bool:
    """蘭亭集序 ends in a role word, but nothing else speaks for a person."""
    faint = share.act is not None and share.act.faint and 0 not in clause.asides
    weak = share.names is not None and share.names.cost > LIKELY
    return faint and weak and not looks_japanese(clause.folded[share.start : share.middle])


def _is_contradicted(share: Share, following: Share | None) -> bool:
    """In 孟簡行書無姓名 the writer is said to be unnamed, so 孟簡 may have had another part."""
    named = share.names is not None and share.names.members[0].form is Form.PERSON
    return named and following is not None and following.declared_unknown and not following.act


def _role(clause: Clause, share: Share) -> Role:
    if not share.act:
        return Role()
    closing = clause.asides.get(share.end, [])
    part = clause.text(share.act.end, share.end) if name_words().part.match(clause.folded, share.act.end) else ""
    label = "" if _labelled_role(clause) else clause.label
    return Role(
        share.act.roles,
        clause.text(share.middle, share.act.end),
        share.act.scripts,
        part or next(filter(is_part, closing), label),
        any(map(is_doubt, closing)),
    )
