"""What only the catalogue can find, since it takes more than one record to see it."""

from tapian.model.findings import Bilingual, Problem, Severity

SHARED_KEY = Problem(
    "shared-key",
    Severity.WARNING,
    Bilingual(
        "Different records share this identifier or shelfmark; all are kept.",
        "多条不同的记录使用同一标识符或典藏号，均已保留。",
    ),
    Bilingual(
        "Give each its own identifier. Until then, import them together when you correct one.",
        "请为每条记录分配各自的标识符；在此之前，修改其中一条时请将它们一并导入。",
    ),
)
REPEATED_RECORD = Problem(
    "repeated-record",
    Severity.INFO,
    Bilingual("The same record occurs more than once; one is kept.", "同一记录出现多次，只保留一条。"),
    Bilingual("If these are different copies, give each its own shelfmark.", "若为不同复本，请分别给予典藏号。"),
)
SUPERSEDED_RECORD = Problem(
    "superseded-record",
    Severity.INFO,
    Bilingual("A later version of this record is in the same import.", "本次导入中有该记录的较新版本。"),
    Bilingual("Nothing, unless 005 or the record status is wrong.", "除非 005 字段或记录状态有误，否则无需处理。"),
)
OLDER_VERSION = Problem(
    "older-version",
    Severity.WARNING,
    Bilingual("The site holds a later version of this record, and keeps it.", "站点中已有该记录的较新版本，予以保留。"),
    Bilingual(
        "To go back to this one, give it a new 005, or use --replace.",
        "如要改回此版本，请更新其 005 字段或使用 --replace。",
    ),
)
TITLE_REPLACED = Problem(
    "title-replaced",
    Severity.WARNING,
    Bilingual(
        "This record took the place of one with the same key and quite another title.",
        "该记录取代了一条标识符或典藏号相同而题名迥异的记录。",
    ),
    Bilingual(
        "If they are two rubbings, run `tapian rollback`; then give this one its own identifier, or its own --source.",
        "若是两件不同的拓片，请先运行 tapian rollback，再为本记录另给标识符或另用 --source 导入。",
    ),
)
NOTHING_TO_DELETE = Problem(
    "nothing-to-delete",
    Severity.INFO,
    Bilingual(
        "The record is marked as deleted, and this source does not hold it.", "该记录标为删除，但此来源中并无该记录。"
    ),
    Bilingual(
        "If it is still published, import the deletion with its --source.",
        "若该记录仍在发布，请用其所属的 --source 导入。",
    ),
)
REMOVAL_PUT_OFF = Problem(
    "removal-put-off",
    Severity.WARNING,
    Bilingual(
        "Part of the export could not be read, so the records that it seems to lack were not removed.",
        "导出文件有部分内容无法读取，因此未删除其中看似缺少的记录。",
    ),
    Bilingual("Export again, or add --yes to remove them anyway.", "请重新导出；如仍要删除，请加 --yes。"),
)
TARGET_MISSING = Problem(
    "target-missing",
    Severity.INFO,
    Bilingual(
        "No record answers to this link; it is published by its label.", "没有与此链接对应的记录，暂按其名称发布。"
    ),
    Bilingual(
        "Import the target and the link follows. If it is there, name it by identifier or shelfmark.",
        "导入目标记录后将自动链接；若目标已存在，请用标识符或典藏号指明。",
    ),
)
TARGET_AMBIGUOUS = Problem(
    "target-ambiguous",
    Severity.WARNING,
    Bilingual("Several records answer to this link; none was chosen.", "有多条记录与此链接对应，未作选择。"),
    Bilingual("Name the target by its identifier or shelfmark.", "请用标识符或典藏号指明目标。"),
)
TARGET_TITLE_DIFFERS = Problem(
    "target-title-differs",
    Severity.WARNING,
    Bilingual(
        "The link's number leads to a record with quite another title.",
        "按链接中的号码找到的记录，其题名与链接所写迥异。",
    ),
    Bilingual("Check the number: the link follows it.", "链接以号码为准，请核对号码。"),
)
PART_CYCLE = Problem(
    "part-cycle",
    Severity.WARNING,
    Bilingual("Through these records, this one is a part of itself.", "经由这些记录，本记录成了自身的子目。"),
    Bilingual("Correct the link that points the wrong way.", "请改正方向有误的链接。"),
)
RECUT_CYCLE = Problem(
    "recut-cycle",
    Severity.WARNING,
    Bilingual("Through these records, this inscription is recut from itself.", "经由这些记录，本版刻成了自身的翻刻。"),
    Bilingual("Correct the link that points the wrong way.", "请改正方向有误的链接。"),
)
RECUT_TOO_EARLY = Problem(
    "recut-older-than-model",
    Severity.WARNING,
    Bilingual("The recut is dated before the inscription that it was cut from.", "翻刻年代早于其底本。"),
    Bilingual("Check both dates, and the direction of the link.", "请核对两者的年代及链接方向。"),
)
RUBBING_TOO_EARLY = Problem(
    "rubbing-older-than-stone",
    Severity.WARNING,
    Bilingual("The rubbing is dated before its stone was cut.", "传拓年代早于金石刻立年代。"),
    Bilingual("Check the impression and the stone's date.", "请核对版本与金石年代。"),
)
LEADER_AT_ODDS = Problem(
    "leader-at-odds",
    Severity.WARNING,
    Bilingual(
        "The leader's level or hierarchy disagrees with the record's links.",
        "头标的书目级别或层次等级与记录的链接不符。",
    ),
    Bilingual(
        "A part has 2 in leader/08 and a link to its whole; the topmost whole has 1; a record with neither has 0.",
        "子目的头标第 8 位应为 2 并有上连字段；最高层记录应为 1；无层次关系者为 0。",
    ),
)
