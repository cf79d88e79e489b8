"""The register of famous stones and people in vocab/register/, and how a record is recognised as one of them."""

STONES, PEOPLE = SCHEMES = ("stone", "person")


def is_entry_id(concept_id: str) -> bool:
    return concept_id.partition("/")[0] in SCHEMES
