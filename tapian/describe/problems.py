"""What the crosswalks can find wrong with a record."""

from tapian.model.findings import Bilingual, Problem, Severity

UNMAPPED_FIELD = Problem(
    "unmapped-field",
    Severity.INFO,
    Bilingual(
        "No crosswalk rule reads this field or column, so it stays private.", "此字段或列没有映射规则，不予发布。"
    ),
    Bilingual(
        "Rename the column to a known header, or map or ignore it in a profile.",
        "请改用已知的列名，或在配置文件（profile）中映射或忽略它。",
    ),
)
UNKNOWN_CODE = Problem(
    "unknown-code",
    Severity.WARNING,
    Bilingual(
        "No code table says what this code means. It is kept, not guessed.", "代码表中没有此代码，已保留，未作推测。"
    ),
    Bilingual(
        "Give its meaning in a code table under the site's mapping/codes/.",
        "请在站点 mapping/codes/ 下的代码表中填写其含义。",
    ),
)
MALFORMED_CODE = Problem(
    "malformed-code",
    Severity.WARNING,
    Bilingual("This coded value does not have the form that its field requires.", "此编码数据不符合该字段规定的格式。"),
    Bilingual("Correct it to the form that the format manual gives.", "请按格式手册的规定更正。"),
)
DOUBTFUL_LAYOUT = Problem(
    "doubtful-191-layout",
    Severity.WARNING,
    Bilingual(
        "This 191 may have 7 positions, or 12 with blanks trimmed. It was not decoded.",
        "此 191 字段可能是 7 位，也可能是删去末尾空格的 12 位，未予解码。",
    ),
    Bilingual("Set layout_191 to 7 or 12 in a profile.", "请在配置文件（profile）中将 layout_191 设为 7 或 12。"),
)
ASSUMED_LAYOUT = Problem(
    "assumed-191-layout",
    Severity.INFO,
    Bilingual(
        "This 191 was read as 7 positions. It could also be 12 with blanks trimmed, and no words confirm it.",
        "此 191 字段已按 7 位解码；它也可能是删去末尾空格的 12 位，记录中的文字无法证实。",
    ),
    DOUBTFUL_LAYOUT.remedy,
)
UNKNOWN_MAP_CODE = Problem(
    "unknown-map-code",
    Severity.INFO,
    Bilingual(
        "The meaning of this code of a map is not known, so it stays private.", "此测绘资料代码含义不明，不予发布。"
    ),
    Bilingual("Add it to the site's copy of mapping/map-codes.toml.", "请将其加入本站的 mapping/map-codes.toml 副本。"),
)
SEVERAL_TITLES = Problem(
    "several-titles",
    Severity.INFO,
    Bilingual(
        "The record has more than one title proper. This one became another title.",
        "正题名不止一个，此题名已作为其他题名。",
    ),
    Bilingual("Keep one title proper, and give the rest their own kinds.", "请只保留一个正题名，其余注明题名类别。"),
)
SEVERAL_IDENTIFIERS = Problem(
    "several-identifiers",
    Severity.WARNING,
    Bilingual("The record has more than one identifier. The first is its key.", "记录的标识符不止一个，以第一个为准。"),
    Bilingual("Keep one identifier in the record.", "请只保留一个标识符。"),
)
UNPAIRED_VALUE = Problem(
    "unpaired-value",
    Severity.WARNING,
    Bilingual(
        "This value completes another (a name, a title or a link) that is missing or unclear, so it stays private.",
        "此值所从属的名称、题名或链接缺失或无法对应，不予发布。",
    ),
    Bilingual("Fill in the value that it belongs to, one for one.", "请逐一补全它所从属的值。"),
)
EMPTY_LINK = Problem(
    "empty-link",
    Severity.WARNING,
    Bilingual("This linking field names no record and no title.", "此连接字段既无记录标识号，也无题名。"),
    Bilingual("Add the target's record number or title.", "请补充被连接记录的标识号或题名。"),
)
NOT_BIBLIOGRAPHIC = Problem(
    "not-bibliographic",
    Severity.VIOLATION,
    Bilingual("This is an authority or holdings record.", "这是规范记录或馆藏记录，不是书目记录。"),
    Bilingual("Export bibliographic records only, or correct leader/06.", "请只导出书目记录，或更正头标第 6 位。"),
)
UNREADABLE_VALUE = Problem(
    "unreadable-value",
    Severity.WARNING,
    Bilingual("A parser failed on this value.", "解析此值时出错。"),
    Bilingual(
        "Reword the value, and report the fault to Tapian's maintainers.", "请改写此值，并向 Tapian 的维护者报告。"
    ),
)
