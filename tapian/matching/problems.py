"""What only the catalogue can find, since it takes more than one record to see it."""

from tapian.model.findings import Problem

SHARED_KEY = Problem.named("shared-key")
REPEATED_RECORD = Problem.named("repeated-record")
SUPERSEDED_RECORD = Problem.named("superseded-record")
OLDER_VERSION = Problem.named("older-version")
TITLE_REPLACED = Problem.named("title-replaced")
NOTHING_TO_DELETE = Problem.named("nothing-to-delete")
REMOVAL_PUT_OFF = Problem.named("removal-put-off")
TARGET_MISSING = Problem.named("target-missing")
TARGET_AMBIGUOUS = Problem.named("target-ambiguous")
TARGET_TITLE_DIFFERS = Problem.named("target-title-differs")
PART_CYCLE = Problem.named("part-cycle")
RECUT_CYCLE = Problem.named("recut-cycle")
RECUT_TOO_EARLY = Problem.named("recut-older-than-model")
RUBBING_TOO_EARLY = Problem.named("rubbing-older-than-stone")
LEADER_AT_ODDS = Problem.named("leader-at-odds")
