"""The documents that a cataloguer works with: the quality report, the blank workbook and the review sheet."""

from tapian.reporting.quality import check_report_path, write_report
from tapian.reporting.template import write_template

__all__ = ["check_report_path", "write_report", "write_template"]
