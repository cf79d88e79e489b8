"""Describes a MARC record: tells its format and what it describes, then runs the crosswalk."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter

from tapian import definitions
from tapian.definitions import is_local
from tapian.describe.codes import FACSIMILE
from tapian.describe.crosswalk import FieldRule, read_rules
from tapian.describe.elements import read_entries
from tapian.describe.entries import COMPANIONS, UNMAPPED, Entry
from tapian.describe.marc.kinds import kind_of
from tapian.describe.marc.match import Match
from tapian.describe.marc.pairing import PairedField, paired_marc21, paired_unimarc, script_language
from tapian.describe.marc.parsers import PARSERS
from tapian.describe.marc.production import with_production_dates, with_rubbing_imprint
from tapian.describe.marc.systems import under_one_rule, withdrawals
from tapian.describe.problems import MAY_BE_RUBBING, NOT_BIBLIOGRAPHIC
from tapian.describe.profiles import Profile
from tapian.model.claims import ClaimPolicy
from tapian.model.description import Description, Hierarchy, Kind, Level, Status
from tapian.model.findings import Finding
from tapian.model.source import MarcRecord

CNMARC, MARC21 = "cnmarc", "marc21"

_STATUSES = {"c": Status.CORRECTED, "p": Status.CORRECTED, "a": Status.CORRECTED, "d": Status.DELETED}
_LEVELS = {"m": Level.MONOGRAPH, "a": Level.ANALYTIC, "c": Level.COLLECTION}
_LEVELS_21 = _LEVELS | {"b": Level.ANALYTIC, "d": Level.ANALYTIC}
_HIERARCHIES = {"0": Hierarchy.NONE, "1": Hierarchy.TOP, "2": Hierarchy.LOWER}
_OTHER_FORMATS = {CNMARC: "xyz", MARC21: "uvxyz"}  # leader/06 of authority and holdings records
_CODE = attrgetter("code")
_HAN_LANGUAGES = {"jpn": "ja", "kor": "ko"}


@definitions.cached
def field_rules(form: str) -> dict[str, list[FieldRule]]:
    """The rules of a format by tag, in the order in which they claim subfields: a site's own first."""
    rules = defaultdict(list)
    for rule in sorted(read_rules(form, FieldRule, PARSERS), key=lambda rule: not is_local(rule.file)):
        rules[rule.tag].append(rule)
    return dict(rules)


def _format(record: MarcRecord) -> str:
    tags = {field.tag for field in record.fields}
    if ("200" in tags) != ("245" in tags):
        return CNMARC if "200" in tags else MARC21
    cnmarc_only = "191" in tags or (record.leader[6:7] in ("u", "v") and tags.isdisjoint(("004", "852")))
    return MARC21 if "008" in tags or (record.leader[20:24] == "4500" and not cnmarc_only) else CNMARC


def _first(fields: Sequence[PairedField], tag: str) -> str:
    return next((field.subfields[0].text for field in fields if field.tag == tag and field.subfields), "")


def _from_leader(leader: str, form: str, han_language: str) -> Description:
    made = Description(status=_STATUSES.get(leader[5], Status.NEW), han_language=han_language or "zh")
    made.level = (_LEVELS if form == CNMARC else _LEVELS_21).get(leader[7])
    made.hierarchy = _HIERARCHIES.get(leader[8]) if form == CNMARC else None
    if leader[6] in _OTHER_FORMATS[form]:
        made.findings.append(NOT_BIBLIOGRAPHIC.found(leader[6], field="LDR/06"))
    return made


def _applies(rule: FieldRule, indicators: str, subject: str) -> bool:
    pairs = zip(rule.indicators, indicators.replace(" ", "#"), strict=False)
    return subject in rule.only and all(wanted in (".", found) for wanted, found in pairs)


@definitions.cached
def _claims(
    form: str, subject: str, tag: str, indicators: str, codes: tuple[str, ...]
) -> tuple[list[tuple[FieldRule, list[int]]], list[int]]:
    """For a field of this shape: the places of the subfields that each rule reads, and of those that none claims."""
    claims, left = [], list(range(len(codes)))
    for rule in field_rules(form).get(tag, ()):
        if _applies(rule, indicators, subject) and (not rule.having or rule.having in codes):
            claimed = {at for at in left if not rule.codes or (codes[at] and codes[at] in rule.codes)}
            if claimed and not rule.skip:
                claims.append((rule, sorted(claimed)))
            left = [at for at in left if at not in claimed]
    return claims, left


def _entries(
    fields: Sequence[PairedField], form: str, subject: str, made: Description, profile: Profile
) -> Iterator[Entry]:
    punctuated = form == MARC21
    for field in fields:
        left = field.subfields
        if profile.columns:
            left = []
            for subfield in field.subfields:
                label = f"{field.tag} ${subfield.code}" if subfield.code else field.tag
                if (column := profile.column(label) or profile.column(field.tag)) and column.element not in COMPANIONS:
                    yield Entry(column.element, subfield.text, label, column.language, subfield.pinyin)
                else:
                    left.append(subfield)
        claims, unclaimed = _claims(form, subject, field.tag, field.indicators, tuple(map(_CODE, left)))
        for rule, places in claims:
            claimed = left if len(places) == len(left) else [left[at] for at in places]
            for entry in PARSERS[rule.parser](Match(rule, field, claimed, made, punctuated)):
                if entry.text or entry.link:
                    yield entry
        for at in unclaimed:
            yield Entry(UNMAPPED, left[at].text, f"{field.tag} ${left[at].code}" if left[at].code else field.tag)


def _paired(record: MarcRecord, form: str) -> tuple[list[PairedField], str]:
    """The record's fields with their twins joined, and the language of its Han characters if that is not Chinese."""
    if form == MARC21:
        fields = paired_marc21(record.fields)
        return fields, _HAN_LANGUAGES.get(_first(fields, "008")[35:38], "")
    general = next((field.subfields[0][1] for field in record.fields if field.tag == "100" and field.subfields), "")
    chinese = general[22:25].strip(" |#") in ("chi", "zho", "")
    fields = paired_unimarc(record.fields, chinese=chinese)
    # Of two title statements, the fuller is the record's.
    fields.sort(key=lambda field: -len(field.subfields) if field.tag == "200" else 0)
    language = script_language(general[34:36]) or next((field.language for field in fields if field.tag == "200"), "")
    return fields, language or ("" if chinese else _HAN_LANGUAGES.get(_first(fields, "101"), ""))


def describe_marc(record: MarcRecord, profile: Profile, policy: ClaimPolicy, findings: list[Finding]) -> Description:
    """`findings` are those that the record has already."""
    chosen, passed_over = under_one_rule(record.fields)
    record, withdrawn = record._replace(fields=tuple(chosen)), withdrawals(record.fields)
    form, leader = _format(record), record.leader.ljust(24).lower()
    fields, language = _paired(record, form)
    kind, hint = kind_of(leader, fields, is_cnmarc=form == CNMARC)

    def described_as(subject: str) -> Description:
        made = _from_leader(leader, form, language)
        made.status = Status.DELETED if withdrawn else made.status
        made.findings += [*findings, *passed_over, *withdrawn]
        made.facsimile = subject == FACSIMILE
        made.findings += [MAY_BE_RUBBING.found(hint)] if hint else []
        entries = with_production_dates(list(_entries(fields, form, subject, made, profile)), profile)
        if form == CNMARC and subject == Kind.RUBBING:
            entries = with_rubbing_imprint(entries, profile)
        return read_entries(made, entries, profile, policy, kind=kind)

    # Only the whole record shows a facsimile, whose imprint must then be read as its own and not as the stone's.
    made = described_as(kind)
    return described_as(FACSIMILE) if made.facsimile and kind is Kind.RUBBING else made
