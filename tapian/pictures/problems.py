"""What can be wrong with a scan. The English is in service/problems/pictures.toml."""

from tapian.model.findings import Finding, Problem

WITHOUT_RECORD = Problem.named("scan-without-record")
SEVERAL_RECORDS = Problem.named("scan-of-several-records")
HELD_BY_ANOTHER = Problem.named("scan-held-by-another-record")
SAME_NAME = Problem.named("scan-name-repeated")
UNREADABLE = Problem.named("scan-unreadable")
OTHER_FORMAT = Problem.named("scan-format")
TOO_LARGE = Problem.named("scan-too-large")
SEVERAL_PAGES = Problem.named("scan-of-several-pages")
REPLACED = Problem.named("scan-replaced")
WITHOUT_SCAN = Problem.named("record-without-scan")


class RefusedScanError(Exception):
    def __init__(self, finding: Finding) -> None:
        self.finding = finding
