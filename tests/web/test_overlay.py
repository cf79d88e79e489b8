"""A broken file of a site is refused with its line, and never reaches a visitor."""

import logging
import shutil
import tempfile

import pytest

from tapian import TapianError, definitions
from tapian.cli import main
from tapian.cli.opening import checked_site
from tapian.web import create_app
from tapian.web.overlay.check import names_given
from tapian.web.pages import rendering
from tests.building import row, sheet
from tests.sizes import size
from tests.web.visitor import visiting

pytestmark = pytest.mark.usefixtures("few_definitions")

CURLY = "[site]\ntitle = “Ink Room”\n"
PAGE = (
    '{% extends "base.html" %}{% import "parts.html" as parts with context %}\n{% block content %}\n@\n{% endblock %}'
)


def page(text):
    return PAGE.replace("@", text)


def put(site, name, content):
    file = site.folder / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("strings/en.toml", CURLY, 2, "straight quotes"),
        ("strings/en.toml", '[site]\ntitle = "Ink Room”', 2, "straight quotes"),
        ("strings/zh-hans.toml", '[site]\n\ntitle = "墨林"'.encode("gbk"), 3, "not UTF-8"),
        ("strings/zh-hans.toml", '[site]\ntitle = "a"\nupdated = "{日期}"', 3, "may have {date}"),
        ("strings/ja.toml", '[year]\nbefore = """\n{year\n"""', 2, "bad placeholder"),
        ("strings/en.toml", '[year]\nbefore = "{}"', 2, "unknown placeholder"),
        ("strings/en.toml", '[home]\ndated = "{count:,}"', 2, "bad placeholder"),
        ("strings/en.toml", "[site]\r\ntitle = 1\r\n", 2, "must be a text"),
        ("strings/en.toml", '# Ours\ntitle = "Ink Room"', 2, "must be a table"),
        ("layout.toml", '[[rows]]\ntexts = ["tp:a"]\n[[rows]]\ntext = ["tp:b"]', 4, "did you mean 'texts'"),
        ("layout.toml", '[[rows]]\ntexts = "tp:date"', 2, "must be a list"),
        ("layout.toml", '[[rows]]\ntexts = ["tp:date"]\nlabel = "when"', 3, "has no 'when'"),
        ("layout.toml", '[[rows]]\nlinks = ["tp:date/pt:era"]', 2, "the prefix 'pt'"),
        ("layout.toml", '[[row]]\ntexts = ["tp:date"]', 1, "did you mean 'rows'"),
        ("layout.toml", '\ndiagram = [""]', 2, "is not a property"),
        ("reconcile.toml", '[types]\nPerson = "Person"', 1, "Rubbing is missing"),
        ("reconcile.toml", '\n[properties.a]\nPerson = ["tp:date"]', 2, "name is missing"),
        ("reconcile.toml", '[properties.a]\nname = "A"\nPerson = "tp:date"', 3, "must be a list"),
        ("reconcile.toml", '[properties.a]\nname = "A"\ntype = "Persn"', 3, "did you mean 'Person'"),
        ("report/words.toml", '[words]\nmore = { zh = "{数}", en = "{count}" }', 2, "may have {count}"),
        ("report/words.toml", '[words]\nreport = { zh = "报告" }', 2, "both zh and en"),
        ("report/review.toml", "[headers]\na = 1", 2, "must be a text"),
        ("report/report.html", "<p>\n{{ overveiw.totals }}", 2, "did you mean 'overview'"),
        ("templates/home.html", page("{% if %}"), 3, "Expected an expression"),
        ("templates/home.html", page("{{ site_title | shout }}"), 3, "No filter named 'shout'"),
        ("templates/home.html", page('{% include "logo.html" %}'), 3, "no template 'logo.html'"),
        ("templates/home.html", page("{% if not bars %}{{ site_titel }}{% endif %}"), 3, "did you mean 'site_title'"),
        ("templates/home.html", page("{{ settings.titel }}"), 3, "did you mean 'title'"),
        ("templates/home.html", page("{{ parts.searchbox() }}"), 3, "did you mean 'search_box'"),
        ("templates/home.html", page("{{ t('home.welcome') }}"), 3, "unknown string"),
        ("templates/home.html", page("{{ t('site.updated') }}"), 3, "needs date="),
        ("templates/home.html", page("{{ static('logo.png') }}"), 3, "unknown file"),
        ("templates/home.html", page("墨林").encode("big5"), 3, "not UTF-8"),
        ("templates/base.html", "<p>\n{{ citation }}", 2, "unknown name 'citation'"),
        ("templates/base.html", '{% extends "base.html" %}', 1, "leads back to itself"),
        ("queries/99-ours.rq", "# zh: 问题\nASK {}".encode("gbk"), 1, "not UTF-8"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(empty_site, name, content, line, cause):
    file = put(empty_site, f"service/{name}", content)
    with pytest.raises(TapianError, match=rf"at line {line}\b") as refusal:
        checked_site(empty_site.folder)
    assert str(refusal.value).startswith(f"{file.resolve()}: ")
    assert cause in str(refusal.value)


def test_our_own_files_and_sound_changes_to_them_pass(empty_site):
    empty_site.rebuild()
    shutil.copytree(definitions.BUILT_IN / "service", empty_site.folder / "service")
    checked_site(empty_site.folder)
    put(empty_site, "service/strings/en.toml", '[ours]\nhello = "Hello {{{name}}}"\n[listing]\nother = "{term}!"')
    put(empty_site, "service/templates/ours/hello.html", "{{ t('ours.hello', name=who) }}")
    put(empty_site, "service/templates/.DS_Store", b"\xff")
    guarded = "{% if uri is defined %}{{ uri }}{% endif %}{{ motto | default('') }}"
    included = "{% set who = 'you' %}{% include 'ours/hello.html' %}{% include 'no.html' ignore missing %}"
    put(empty_site, "service/templates/home.html", page(guarded + included))
    checked_site(empty_site.folder)
    with visiting(empty_site) as visitor:
        assert "Hello {you}" in visitor.page("/", "en").text_content()


def test_the_check_knows_every_name_that_a_page_is_given(visitor, monkeypatch):
    given, fill = {}, rendering._filled
    monkeypatch.setattr(rendering, "_filled", lambda *call: given.update({call[1]: set(call[2])}) or fill(*call))
    rubbing = visitor.page("/search").xpath("//a[starts-with(@href, '/rubbing/')]/@href")[0]
    preview = "/reconcile/preview?id=http://localhost:8000" + rubbing.removesuffix(".html")
    for path in [
        "/",
        "/sparql",
        "/dumps/",
        "/vocab/index.html",
        "/vocab/script.html",
        "/ontology.html",
        "/shapes.html",
    ]:
        visitor.page(path)
    for path in (rubbing, preview, "/nothing"):
        visitor.get(path, accept="text/html")
    assert len(given) == 11, sorted(given)
    assert given == {name: names_given(name) for name in given}


def test_commands_and_the_app_refuse_before_anything_changes(empty_site, publish, tmp_path, capfd):
    publish(row("1", "張君墓誌"))
    file = put(empty_site, "service/strings/en.toml", CURLY)
    before = (empty_site.folder / "catalogue.sqlite").read_bytes()
    for command in ["import", sheet(tmp_path, row("2", "李君墓誌"))], ["rebuild"], ["match"], ["serve", "--port", 0]:
        assert main([*map(str, command), "--site", str(empty_site.folder)]) == 2
        assert f"{file}: Invalid value (at line 2" in capfd.readouterr().err
    with pytest.raises(TapianError, match=rf"^{file}: .*line 2"):
        create_app(empty_site)
    assert (empty_site.folder / "catalogue.sqlite").read_bytes() == before


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("service/strings/en.toml", CURLY),
        *size([], [("service/templates/search.html", "{% if %}"), ("vocab/script.local.ttl", "<a> <b> “c” .")]),
        ("tapian.toml", "title = “Ink Room”"),
    ],
)
def test_a_running_server_keeps_the_last_good_files(empty_site, publish, caplog, name, content):
    for number in "123":
        publish(row(number, "張君墓誌", 书体="楷書"))
    put(empty_site, "service/strings/en.toml", '[site]\ntitle = "Ink Room"')
    current, file = empty_site.folder / "releases/CURRENT", empty_site.folder / name
    good = file.read_bytes() if file.exists() else None
    current.write_text("1\n")
    with visiting(empty_site) as visitor:
        put(empty_site, name, content)
        for release in (1, 2):  # as on a replica, where a release comes without a command
            current.write_text(f"{release}\n")
            for path in ("/", "/search"):
                assert "Ink Room" in visitor.page(path, "en").findtext(".//title")
            health = visitor.get("/healthz").json()
            assert (health["status"], health["broken"], health["release"]) == ("degraded", [name], release)
        [said] = [one.getMessage() for one in caplog.records if one.levelno >= logging.WARNING]
        assert (said.startswith(f"{file}: "), "line " in said) == (True, True)

        file.write_bytes(good) if good else file.unlink()
        put(empty_site, "service/strings/en.toml", '[site]\ntitle = "Stone Room"')
        assert visitor.get("/healthz").json()["status"] == "ok"
        assert visitor.page("/", "en").findtext(".//title") == "Ink Room"
        current.write_text("3\n")
        assert visitor.page("/", "en").findtext(".//title") == "Stone Room"


def test_a_table_that_cannot_be_built_is_refused_at_the_start(empty_site):
    empty_site.rebuild()
    file = put(empty_site, "mapping/map-codes.toml", "a = 1")
    with pytest.raises(TapianError, match=f"^{file}: "):
        create_app(empty_site)


def test_a_template_that_fails_only_when_filled_gives_way_to_ours(empty_site, caplog, tmp_path, monkeypatch):
    empty_site.rebuild()
    file = put(empty_site, "service/templates/home.html", page("{{ overview.cuonts }}"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with visiting(empty_site) as visitor:
        assert [visitor.page("/", "en").findtext(".//h1") for _ in range(2)] == ["Catalogue of Rubbings"] * 2
        assert visitor.get("/healthz").json()["broken"] == ["service/templates/home.html"]
        assert list(tmp_path.glob("tapian-overlay-*"))
    [said] = [one.getMessage() for one in caplog.records if one.levelno >= logging.WARNING]
    assert (said.startswith(f"{file}: "), "'cuonts' (at line 3)" in said) == (True, True)
    assert not list(tmp_path.glob("tapian-overlay-*"))
