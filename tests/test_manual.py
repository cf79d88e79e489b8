"""What the manual prints can be typed as it stands, and its links lead somewhere."""

import re
import shlex
import shutil
from urllib.parse import unquote

import httpx
import pytest

from tapian.cli import main
from tests.building import ask
from tests.commands import ROOT, serving

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("examples/*.md"), *(ROOT / "docs").rglob("*.md")])


# The pages for cataloguers, researchers, aggregators and operators.
TRANSLATED = [
    "tutorial",
    "publishing",
    "input-formats",
    "report",
    "pictures",
    "linking",
    "reconciliation",
    "extending",
    "search",
    "maps",
    "model",
    "sparql",
    "epigraphy",
    "harvesting",
    "operating",
    "service",
]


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
    assert re.search(r"曹全碑 +185 +\d\n", output)
    assert "526-02-15" in output
    assert (clone / "report.html").is_file()


def test_the_record_of_the_readme_is_read_as_it_says(empty_site, tmp_path):
    (tmp_path / "one.csv").write_text(*blocks("README.md", "csv"), encoding="utf-8")
    empty_site.import_files(tmp_path / "one.csv")
    pattern = """[ tp:mounting ?a ; tp:impressionDate/tp:dynasty ?b ; tp:rubbingOf [
        tp:year ?c ; tp:script ?d ; tp:writing/tp:lines ?e ; skos:exactMatch ?f ;
        tp:carvedOn/tp:unearthedAt/geo:hasGeometry/rdfs:label ?g ] ]"""
    (found,) = ask(empty_site, pattern)
    values = ["scroll", "qing", "185", "clerical", "20", "cao-quan-bei", "合阳县"]
    assert [value.rpartition("/")[2] for value in found] == values


def what_is_typed(page):
    """Every block but those of output, which is in the page's language, and without its comments, which are too."""
    fenced = re.findall(r"(?ms)^ *```(\w*)\n(.*?)^ *```", (ROOT / page).read_text(encoding="utf-8"))
    return [(kind, "" if kind == "text" else re.sub(r"(?m)(^| +)# .*", "", block)) for kind, block in fenced]


def figures(page):
    prose = re.sub(r"(?s)```.*?```|\]\([^)]*\)", "", (ROOT / page).read_text(encoding="utf-8"))
    return set(re.findall(r"\d[\d,.]*%", prose))


@pytest.mark.parametrize(
    ("english", "chinese"),
    [("README.md", "README.zh.md"), *((f"docs/{name}.md", f"docs/zh/{name}.md") for name in TRANSLATED)],
)
def test_a_chinese_page_has_the_commands_and_figures_of_the_english_one(english, chinese):
    assert what_is_typed(chinese) == what_is_typed(english) != []
    assert figures(chinese) == figures(english)


@pytest.mark.slow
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
