"""Makes examples/catalogue.mrc (ISO 2709, UTF-8) from examples/catalogue.txt: python -m scripts.derive_example_marc."""

from pathlib import Path

import pymarc

from tapian.describe import is_header
from tapian.model.source import Field, MarcRecord
from tapian.readers import read

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


def _field(field: Field) -> pymarc.Field:
    if not field.subfields:
        return pymarc.Field(field.tag, data=field.data)
    subfields = [pymarc.Subfield(code, value) for code, value in field.subfields]
    return pymarc.Field(field.tag, pymarc.Indicators(*field.indicators), subfields)


def _iso2709(record: MarcRecord) -> bytes:
    made = pymarc.Record(fields=[_field(field) for field in record.fields], force_utf8=True)
    encoded: bytes = made.as_marc()
    # pymarc writes a MARC 21 leader, of which only the two lengths are wanted.
    leader = record.leader.encode()
    return encoded[:5] + leader[5:12] + encoded[12:17] + leader[17:] + encoded[24:]


def derive(text: Path = EXAMPLES / "catalogue.txt") -> bytes:
    records = []
    for reading in read(text, is_header=is_header):
        if reading.findings or not isinstance(reading.record, MarcRecord):
            causes = " ".join(finding.problem.cause.en for finding in reading.findings)
            raise SystemExit(f"{reading.location}: {causes or 'not a MARC record'}")
        records.append(_iso2709(reading.record))
    return b"".join(records)


if __name__ == "__main__":
    (EXAMPLES / "catalogue.mrc").write_bytes(derive())
