"""What the manual prints can be typed as it stands, and its links lead somewhere."""

import re
import shlex
import shutil
from urllib.parse import unquote

import httpx
import pytest

from tapian.cli import main
from tests.commands import ROOT, serving

PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("examples/*.md"), *(ROOT / "docs").rglob("*.md")])


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"))


def type_in(block):
    """Runs each command of a block; a server is started, asked for its home page and stopped."""
    for command in re.split(r"(?m)^tapian ", block)[1:]:
        name, *arguments = shlex.split(command)
        if name == "serve":
            with serving(*arguments) as address:
                assert "某館拓片" in httpx.get(address, timeout=60).text
        else:
            assert main([name, *arguments]) == 0


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_commands_of_the_readme_run(clone, capfd):
    (block,) = blocks("README.md", "sh")
    type_in(block)
    output = capfd.readouterr().out
    assert re.search(r"曹全碑 +185\n", output)
    assert "526-02-15" in output
    assert (clone / "report.html").is_file()


def test_the_chinese_readme_has_the_same_commands_figures_and_links():
    def essentials(page):
        text = (ROOT / page).read_text(encoding="utf-8")
        figures = re.findall(r"(?m)^\|.*\|$", text)
        numbers = [re.findall(r"\d[\d,.]*%", line) for line in figures]
        return blocks(page, "sh"), re.findall(r"(?m)^make \w+", text), re.findall(r"\((docs/.*?)\)", text), numbers

    assert essentials("README.zh.md") == essentials("README.md")


def test_the_pages_on_publishing_and_linking_run(clone, capfd):
    for page in ("docs/publishing.md", "docs/linking.md"):
        for block in blocks(page, "sh"):
            type_in(block)
    exec(*blocks("docs/publishing.md", "python"), {})
    output = capfd.readouterr().out
    assert " added, 0 held back" in output
    assert "嶧山碑" in output


@pytest.mark.installs
def test_make_demo_serves_the_examples_from_a_bare_copy(tmp_path):
    shutil.copytree(ROOT, tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "node_modules", "__pycache__"))
    with serving(line=["make", "demo", "PORT=0"], cwd=tmp_path / "copy") as address:
        assert httpx.get(f"{address}search", params={"q": "cao quan", "format": "json"}, timeout=60).json()["total"] > 0
        assert httpx.get(f"{address}iiif/collection", timeout=60).json()["items"]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_within_the_project_leads_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    links = [unquote(link).partition("#") for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose)]
    targets = [(page.parent / file if file else page, anchor) for file, _, anchor in links]
    assert [(file, at) for file, at in targets if not file.exists() or (at and at not in anchors(file))] == []
