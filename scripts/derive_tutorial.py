"""Follows the tutorial in each language, and writes what its commands print into it: python -m scripts.derive_tutorial.

With --screenshots it also makes the pictures in docs/images/, for which it needs Chromium and a Chinese font.
"""

import argparse
import io
import os
import re
import shlex
import shutil
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

import openpyxl

from scripts.draw_example_pictures import draw
from tapian.cli import main as tapian

ROOT = Path(__file__).resolve().parents[1]
PAGES = {"en": ROOT / "docs/tutorial.md", "zh-hans": ROOT / "docs/zh/tutorial.md"}
FIRST_REPORT = "first-report.html"

_STEP = re.compile(r"```sh\n(?P<command>.*)\n```(?P<output>\n\n```text\n(?s:.*?)```)?")


def _answer_the_suggestion(file: str) -> None:
    """What the reader is told to do by hand."""
    book = openpyxl.load_workbook(file)
    book.worksheets[0]["A2"] = "same"
    book.save(file)


def _run(command: str) -> str:
    match shlex.split(command):
        case ["python", "-m", "scripts.draw_example_pictures", folder]:
            draw(Path(folder))
            return ""
        case ["tapian", "serve", *_]:
            return ""
        case ["tapian", *arguments]:
            if arguments[:2] == ["review", "import"]:
                _answer_the_suggestion(arguments[2])
            with io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) as printed:
                with redirect_stdout(printed), redirect_stderr(printed):
                    tapian(arguments)
                printed.seek(0)
                return printed.read()
    raise SystemExit(f"the tutorial has a command that this script cannot run: {command}")


def followed(language: str, folder: Path) -> str:
    """The page with today's output. The reader's files stay in `folder`."""

    def step(found: re.Match[str]) -> str:
        printed = _run(found["command"])
        if Path("report.html").exists() and not Path(FIRST_REPORT).exists():
            shutil.copy("report.html", FIRST_REPORT)
        return f"```sh\n{found['command']}\n```" + (f"\n\n```text\n{printed}```" if found["output"] else "")

    shutil.copytree(ROOT / "examples", folder / "examples")
    with chdir(folder), mock.patch.dict(os.environ, TAPIAN_LANG=language, COLUMNS="120"):
        return _STEP.sub(step, PAGES[language].read_text(encoding="utf-8"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--screenshots", action="store_true")
    wanted = parser.parse_args().screenshots
    for language, page in PAGES.items():
        with tempfile.TemporaryDirectory() as scratch:
            page.write_text(followed(language, Path(scratch)), encoding="utf-8", newline="\n")
            if wanted:
                from scripts.tutorial_screenshots import take_screenshots

                take_screenshots(Path(scratch), Path(scratch, FIRST_REPORT), language, ROOT / "docs/images")
