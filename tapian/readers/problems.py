"""The kinds of finding that the readers report."""

from tapian.model.findings import Problem

# Files and characters

CUT_OFF = Problem.named("cut-off")
DAMAGED_RECORD = Problem.named("damaged-record")
BAD_BYTES = Problem.named("bad-bytes")
OTHER_ENCODING = Problem.named("other-encoding")
HKSCS_ASSUMED = Problem.named("hkscs-assumed")
CONTROL_CHARACTERS = Problem.named("control-characters")
NON_SORTING_MARKS = Problem.named("non-sorting-marks")
LOST_CHARACTERS = Problem.named("lost-characters")
TEXT_PASSED_OVER = Problem.named("text-passed-over")

# MARC

LENGTHS_MENDED = Problem.named("lengths-mended")
LEADER_MENDED = Problem.named("leader-mended")
TERMINATOR_MISSING = Problem.named("terminator-missing")
INDICATORS_MENDED = Problem.named("indicators-mended")
SUBFIELD_CODE_MISSING = Problem.named("subfield-code-missing")
LINE_JOINED = Problem.named("line-joined")
AMPERSAND_KEPT = Problem.named("ampersand-kept")
ONE_PAGE_ONLY = Problem.named("one-page-only")
DELETED_AT_SOURCE = Problem.named("deleted-at-source")

# Spreadsheets

TITLE_PASSED_OVER = Problem.named("title-passed-over")
SHEET_PASSED_OVER = Problem.named("sheet-passed-over")
SHEET_HIDDEN = Problem.named("sheet-hidden")
BLANK_ROW = Problem.named("blank-row")
HEADER_ROW = Problem.named("header-row")
CAPTION_PASSED_OVER = Problem.named("caption-passed-over")
HINT_PASSED_OVER = Problem.named("hint-passed-over")
STATISTICS_PASSED_OVER = Problem.named("statistics-passed-over")
GUIDE_PASSED_OVER = Problem.named("guide-passed-over")
SHEET_UNREAD = Problem.named("sheet-unread")
SHEET_IN_DOUBT = Problem.named("sheet-in-doubt")
OTHER_OBJECT = Problem.named("other-object")
ROW_IN_DOUBT = Problem.named("row-in-doubt")
SIDE_BY_SIDE = Problem.named("side-by-side")
ROW_HIDDEN = Problem.named("row-hidden")
COLUMN_HIDDEN = Problem.named("column-hidden")
STRUCK_THROUGH = Problem.named("struck-through")
EXTRAS_PASSED_OVER = Problem.named("extras-passed-over")
WRAPPER_PASSED_OVER = Problem.named("wrapper-passed-over")
MAY_BE_SEVERAL = Problem.named("may-be-several")
RAGGED_ROW = Problem.named("ragged-row")
STRAY_QUOTE = Problem.named("stray-quote")
ROWS_IN_QUOTES = Problem.named("rows-in-quotes")
MERGED_CELL = Problem.named("merged-cell")
RETYPED_AS_DATE = Problem.named("retyped-as-date")
DIGITS_LOST = Problem.named("digits-lost")
ERROR_VALUE = Problem.named("error-value")

# Folders, archives and documents

FILE_PASSED_OVER = Problem.named("file-passed-over")
NO_CATALOGUE = Problem.named("no-catalogue")
FILE_UNREADABLE = Problem.named("file-unreadable")
LEFT_IN_DOCUMENT = Problem.named("left-in-document")
STONE_DESCRIBED = Problem.named("stone-described")
