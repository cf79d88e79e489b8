"""The pictures of the tutorial and the README, from the files that following the tutorial leaves."""

import csv
import shutil
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

import openpyxl
import pyvips
from openpyxl.utils import get_column_letter
from playwright.sync_api import Page, sync_playwright

from tests.commands import serving
from tests.web.test_browser import FLAGS

WIDTH = 1120
_SHEET_STYLE = """
    table { border-collapse: collapse; font: 14px "Noto Sans CJK SC", sans-serif; white-space: nowrap }
    td, th { padding: 4px 8px; border: 1px solid #ccc; background: white } th { background: #eee; font-weight: 400 }
"""
_REVIEW_COLUMNS = ("Decision", "State", "A ", "B ", "For", "Against")


def _save(picture: bytes, file: Path) -> None:
    """With a palette, a screenshot takes a third of the space."""
    file.parent.mkdir(exist_ok=True)
    pyvips.Image.new_from_buffer(picture, "").pngsave(str(file), palette=True, dither=0, compression=9)


def _sheet(page: Page, rows: Sequence[Sequence[object]], columns: Iterable[int]) -> bytes:
    """Cells as a spreadsheet program shows them. A lone text runs over the empty cells beside it."""
    shown = list(columns)
    lines = ["<th>" + "".join(f"<th>{get_column_letter(one + 1)}" for one in shown)]
    for number, row in enumerate(rows, start=1):
        cells = [escape(str(row[one] or "")) for one in shown]
        filled = "".join(f"<td>{cell}" for cell in cells) if any(cells[1:]) else f"<td colspan={len(cells)}>{cells[0]}"
        lines.append(f"<th>{number}{filled}")
    page.set_content(f"<style>{_SHEET_STYLE}</style><table><tr>{'<tr>'.join(lines)}</table>")
    return page.locator("table").screenshot()


def _from(page: Page, selector: str, height: int) -> bytes:
    top = page.locator(selector).first.evaluate("one => one.getBoundingClientRect().top + scrollY")
    return page.screenshot(full_page=True, clip={"x": 0, "y": max(top - 12, 0), "width": WIDTH, "height": height})


def _files(page: Page, folder: Path, report: Path, images: Path) -> None:
    with (folder / "examples/tutorial/rubbings.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    _save(_sheet(page, rows, range(len(rows[0]))), images / "sheet.png")
    rows = list(openpyxl.load_workbook(folder / "review.xlsx").worksheets[0].values)
    columns = [next(at for at, header in enumerate(rows[0]) if header.startswith(name)) for name in _REVIEW_COLUMNS]
    _save(_sheet(page, rows, columns), images / "review.png")
    page.goto(report.as_uri())
    _save(_from(page, "h1", 1100), images / "report.png")


def _site(page: Page, address: str, images: Path) -> None:
    def open_first(words: str) -> None:
        page.goto(f"{address}search?q={words}")
        page.locator(".hits h3 a").first.click()
        page.wait_for_url("**/rubbing/*", wait_until="networkidle")

    open_first("例016")
    _save(_from(page, "body", 900), images / "viewer.png")
    open_first("乙瑛碑")
    _save(_from(page, ".columns", 720), images / "description.png")
    page.goto(f"{address}map", wait_until="networkidle")
    _save(_from(page, "body", 900), images / "map.png")


def take_screenshots(folder: Path, report: Path, language: str, images: Path) -> None:
    with sync_playwright() as playwright, serving("--site", folder / "my-site") as address:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS.split())
        page = browser.new_page(viewport={"width": WIDTH, "height": 760}, locale=language)
        if language == "en":  # these files are in both languages
            _files(page, folder, report, images)
        _site(page, address, images if language == "en" else images / "zh")
