"""Source record + crosswalk -> Description.

A crosswalk turns a MARC record or a row into entries, each addressed to an element. One set of element readers
then makes the Description, so that it is the same whichever form the record came in.
"""

from tapian.describe.codes import code_table_text
from tapian.describe.elements import read_entries
from tapian.describe.headers import TemplateColumn, column_of, template_columns
from tapian.describe.legible import legible
from tapian.describe.marc.records import describe_marc
from tapian.describe.profiles import NO_PROFILE, Profile, load_profile, parse_profile
from tapian.describe.sheet_rows import sheet_entries
from tapian.describe.title_column import with_title_advice
from tapian.model.claims import ClaimPolicy
from tapian.model.description import Description
from tapian.model.source import MarcRecord, SourceRecord

__all__ = [
    "Profile",
    "TemplateColumn",
    "code_table_text",
    "describe",
    "is_header",
    "load_profile",
    "parse_profile",
    "template_columns",
    "with_title_advice",
]


def describe(record: SourceRecord, profile: Profile | None = None, policy: ClaimPolicy | None = None) -> Description:
    """What a record says. Its faults become findings; only a broken definition file raises TapianError."""
    profile, policy = profile or NO_PROFILE, policy or ClaimPolicy()
    record, findings = legible(record, profile)
    if isinstance(record, MarcRecord):
        return describe_marc(record, profile, policy, findings)
    return read_entries(Description(findings=findings), sheet_entries(record, profile, findings), profile, policy)


def is_header(text: str, profile: Profile | None = None) -> bool:
    """Whether a cell's text names a column that the crosswalk or the profile knows."""
    return ((profile or NO_PROFILE).column(text) or column_of(text)) is not None
