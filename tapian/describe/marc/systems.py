"""What library systems add to MARC: dp2's marks of cataloguing rules, and Aleph's status fields."""

import re
from collections.abc import Sequence

from tapian.describe.problems import OTHER_RULES, WITHDRAWN_AT_SOURCE
from tapian.describe.signs import shows
from tapian.model.findings import Finding
from tapian.model.source import Field

_RULES = re.compile(r"\{cr:([^{}]*)\}")
_FIELD_RULES = "*"  # the code of the subfield that names the rules of a whole field
_STATUS_SIGNS = {"DEL": "deletion_flag", "STA": "withdrawn_status"}


def withdrawals(fields: Sequence[Field]) -> list[Finding]:
    """A finding for each field by which Aleph keeps the record from its public catalogue."""
    return [
        WITHDRAWN_AT_SOURCE.found(text, field=field.tag)
        for field in fields
        if field.tag in _STATUS_SIGNS
        for text in (field.data, *(text for _, text in field.subfields))
        if shows(_STATUS_SIGNS[field.tag], text)
    ]


def under_one_rule(fields: Sequence[Field]) -> tuple[Sequence[Field], list[Finding]]:
    """The fields without dp2's {cr:NLC}. Of a value that is given under several rules, the first is read."""
    if not any(code == _FIELD_RULES or "{cr:" in text for field in fields for code, text in field.subfields):
        return fields, []
    first_rules: dict[str, str] = {}
    kept, findings = [], []
    for field in fields:
        of_field = dict(field.subfields).get(_FIELD_RULES, "")
        subfields = []
        for code, written in field.subfields:
            if code == _FIELD_RULES:
                continue
            label, mark = f"{field.tag} ${code}", _RULES.match(written)
            rules, text = (mark[1], written[mark.end() :]) if mark else (of_field, written)
            if rules and first_rules.setdefault(label, rules) != rules:
                findings.append(OTHER_RULES.found(text, field=label, detail=rules))
            else:
                subfields.append((code, text))
        kept.append(field._replace(subfields=tuple(subfields)))
    return kept, findings
