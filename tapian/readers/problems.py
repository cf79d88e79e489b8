"""The kinds of finding that the readers report."""

from tapian.model.findings import Bilingual, Problem, Severity

# Files and characters

CUT_OFF = Problem(
    "cut-off",
    Severity.VIOLATION,
    Bilingual("The file or the record breaks off before its end.", "文件或记录不完整，中途截断。"),
    Bilingual("Export or copy the file again.", "请重新导出或复制该文件。"),
)
DAMAGED_RECORD = Problem(
    "damaged-record",
    Severity.VIOLATION,
    Bilingual("The record's structure is broken beyond mending.", "记录结构损坏，无法修复。"),
    Bilingual("Export this record again from your system.", "请从原系统重新导出该记录。"),
)
BAD_BYTES = Problem(
    "bad-bytes",
    Severity.VIOLATION,
    Bilingual("Some bytes are not characters in the file's encoding.", "部分字节不是该文件编码中的字符。"),
    Bilingual(
        "Retype the text, or name the right encoding with --encoding.",
        "请重新录入该处文字，或用 --encoding 指定正确的编码。",
    ),
)
OTHER_ENCODING = Problem(
    "other-encoding",
    Severity.WARNING,
    Bilingual("This record is in another encoding than the rest of the file.", "该记录的编码与文件其余部分不同。"),
    Bilingual("Check its text, and export the whole file in one encoding.", "请核对文字，并以同一种编码导出整个文件。"),
)
CONTROL_CHARACTERS = Problem(
    "control-characters",
    Severity.WARNING,
    Bilingual("Control codes that are not text were removed.", "已删除不属于文字的控制码。"),
    Bilingual("Check whether a character or a punctuation mark belongs there.", "请检查该处是否缺字或缺标点。"),
)
NON_SORTING_MARKS = Problem(
    "non-sorting-marks",
    Severity.INFO,
    Bilingual(
        "The marks around words that do not sort were removed; the words stay.", "已删除不排序起止符，文字保留。"
    ),
    Bilingual("Nothing need be done.", "无需处理。"),
)
LOST_CHARACTERS = Problem(
    "lost-characters",
    Severity.WARNING,
    Bilingual(
        "Characters seem to have been lost when the file was saved or converted.", "文件保存或转码时似有文字丢失。"
    ),
    Bilingual("Restore them from the original, and save as xlsx or UTF-8.", "请据原件补回，并另存为 xlsx 或 UTF-8。"),
)
TEXT_PASSED_OVER = Problem(
    "text-passed-over",
    Severity.WARNING,
    Bilingual("This text belongs to no record and was passed over.", "这段文字不属于任何记录，已略过。"),
    Bilingual("If it is catalogue data, move it into a record.", "如属编目数据，请移入相应记录。"),
)

# MARC

LENGTHS_MENDED = Problem(
    "lengths-mended",
    Severity.INFO,
    Bilingual(
        "The stated lengths are wrong, so the fields were found by their terminators.",
        "记录所标长度有误，已按字段结束符切分。",
    ),
    Bilingual(
        "Nothing need be done. Changing a file's encoding often causes this.", "无需处理。文件转码后常有此现象。"
    ),
)
LEADER_MENDED = Problem(
    "leader-mended",
    Severity.WARNING,
    Bilingual("The leader is malformed, and was mended as far as possible.", "头标区格式有误，已尽量修复。"),
    Bilingual("Check the record's status, type and level.", "请核对记录状态、记录类型和书目级别。"),
)
TERMINATOR_MISSING = Problem(
    "terminator-missing",
    Severity.WARNING,
    Bilingual("The record is whole but lacks its terminator.", "记录完整，但缺少记录结束符。"),
    Bilingual("Check that no record is missing after it.", "请检查其后是否缺少记录。"),
)
INDICATORS_MENDED = Problem(
    "indicators-mended",
    Severity.WARNING,
    Bilingual(
        "The field does not have two plain indicators; blanks stand in for what is wrong.",
        "字段指示符不是两个半角字符，有误之处已作空格处理。",
    ),
    Bilingual("Correct the indicators.", "请改正指示符。"),
)
SUBFIELD_CODE_MISSING = Problem(
    "subfield-code-missing",
    Severity.WARNING,
    Bilingual(
        "Text has no valid subfield code. It was joined to the subfield before it, or read as the first.",
        "文字缺少有效的子字段代码，已并入前一子字段，或作为首个子字段读入。",
    ),
    Bilingual("Add the code, or remove the stray delimiter.", "请补上代码，或删除多余的分隔符。"),
)
LINE_JOINED = Problem(
    "line-joined",
    Severity.WARNING,
    Bilingual(
        "The line does not begin with a tag and was joined to the field above.", "该行不以字段号开头，已并入上一字段。"
    ),
    Bilingual(
        "Add the tag, or begin a continuation line with five spaces.", "请补上字段号；如为续行，请以五个空格开头。"
    ),
)
AMPERSAND_KEPT = Problem(
    "ampersand-kept",
    Severity.WARNING,
    Bilingual(
        "An & or an entity that XML does not define was kept as written.", "XML 未定义的实体或单独的 & 已照原样保留。"
    ),
    Bilingual("Write the character itself, and &amp; for &.", "请直接写出该字符，& 写作 &amp;。"),
)
ONE_PAGE_ONLY = Problem(
    "one-page-only",
    Severity.WARNING,
    Bilingual("The file is one page of a longer SRU or OAI-PMH answer.", "该文件只是 SRU 或 OAI-PMH 应答中的一页。"),
    Bilingual("Import the other pages with it.", "请连同其余各页一并导入。"),
)
DELETED_AT_SOURCE = Problem(
    "deleted-at-source",
    Severity.WARNING,
    Bilingual(
        "The OAI-PMH answer lists a record as deleted; it carries no data and was passed over.",
        "OAI-PMH 应答标明某记录已删除；该条没有数据，已略过。",
    ),
    Bilingual(
        "If it is published here, import the full catalogue with --replace.",
        "如该记录已在本站发布，请用 --replace 导入完整目录。",
    ),
)

# Spreadsheets

TITLE_PASSED_OVER = Problem(
    "title-passed-over",
    Severity.INFO,
    Bilingual("A line above the headers was taken for a title and passed over.", "表头上方的一行被视为标题，已略过。"),
    Bilingual("Nothing need be done.", "无需处理。"),
)
SHEET_PASSED_OVER = Problem(
    "sheet-passed-over",
    Severity.INFO,
    Bilingual("The sheet has no known header and was passed over.", "该工作表没有可识别的表头，已略过。"),
    Bilingual(
        "If it holds records, use known headers or map yours with --profile.",
        "如其中有记录，请改用已知表头，或用 --profile 指定对应关系。",
    ),
)
SHEET_HIDDEN = Problem(
    "sheet-hidden",
    Severity.INFO,
    Bilingual("The sheet is hidden and was passed over.", "该工作表已隐藏，已略过。"),
    Bilingual("If it holds records, unhide it.", "如其中有记录，请取消隐藏。"),
)
RAGGED_ROW = Problem(
    "ragged-row",
    Severity.WARNING,
    Bilingual(
        "The row has more or fewer cells than the header, so values may stand in the wrong columns.",
        "该行的单元格数与表头不符，内容可能错列。",
    ),
    Bilingual(
        "Check the row, and put quotes around any value that holds the delimiter.",
        "请核对该行；含分隔符的内容须加引号。",
    ),
)
STRAY_QUOTE = Problem(
    "stray-quote",
    Severity.WARNING,
    Bilingual(
        "A quotation mark opens a cell but does not close it, and was kept as text.",
        "单元格以引号开头却未以引号结束，引号已作为文字保留。",
    ),
    Bilingual("Check the cell, and close or remove the quotation mark.", "请核对该单元格，补全或删除引号。"),
)
ROWS_IN_QUOTES = Problem(
    "rows-in-quotes",
    Severity.VIOLATION,
    Bilingual("A pair of quotation marks encloses what look like further rows.", "一对引号之间似乎包含了其他各行。"),
    Bilingual(
        "Remove the stray quotation marks. If the cell is right, save the file as xlsx.",
        "请删除多余的引号；如单元格无误，请另存为 xlsx。",
    ),
)
MERGED_CELL = Problem(
    "merged-cell",
    Severity.INFO,
    Bilingual("The value comes from a cell that is merged across several records.", "该值取自跨多条记录的合并单元格。"),
    Bilingual(
        "If these are one rubbing, put it in one row and repeat the columns.",
        "如这几行是同一件拓片，请并为一行，重复的内容另加同名列。",
    ),
)
RETYPED_AS_DATE = Problem(
    "retyped-as-date",
    Severity.WARNING,
    Bilingual(
        "The spreadsheet holds a date or a time here, which may not be what was typed (1:2, 3-4).",
        "电子表格将此处存为日期或时间，可能并非原先录入的内容（如 1:2、3-4）。",
    ),
    Bilingual("Format the column as text and type the value again.", "请将该列设为文本格式后重新录入。"),
)
DIGITS_LOST = Problem(
    "digits-lost",
    Severity.WARNING,
    Bilingual("The spreadsheet has rounded a long number.", "电子表格已将长数字舍入。"),
    Bilingual("Format the column as text and type the value again.", "请将该列设为文本格式后重新录入。"),
)
ERROR_VALUE = Problem(
    "error-value",
    Severity.WARNING,
    Bilingual(
        "The cell holds an error, or a formula with no result, and was left out.",
        "单元格为错误值或没有结果的公式，未予读入。",
    ),
    Bilingual(
        "Correct the formula or type the value, and save the file again.", "请改正公式或直接录入内容，再重新保存。"
    ),
)
