"""The checks on a site's overlay, which must be in use. Each refuses the first fault, with its file and line."""

import json
from collections.abc import Callable, Collection
from pathlib import Path

import jinja2

from tapian import definitions
from tapian.checking import unknown
from tapian.chinese.vocabulary import read_turtle
from tapian.errors import TapianError
from tapian.release.reading import Manifest
from tapian.reporting import report_page
from tapian.site.settings import Settings
from tapian.site.staleness import fingerprint
from tapian.translation import Message
from tapian.web.overlay import tables
from tapian.web.overlay.templates import TemplateSet
from tapian.web.pages import rendering
from tapian.web.pages.static import static_files
from tapian.web.pages.wording import Wording, wordings

_PAGES, _REPORT = "service/templates", "service/report"
_PIECES = ("base.html", "parts.html", "diagram.html", "pictures.html", "maps.html")  # the other templates are pages
_ON_EVERY_PAGE = {"t", "href", "static", "settings", "manifest", "site_title", "languages"}
# A page is given what our own template for it uses, and these besides.
_ALSO_GIVEN = {"continued.html": {"uri", "pinyin", "trail", "described_by"}, "resource.html": {"described_by"}}
_PLAIN_TEXTS = ("service/queries/*.rq", "service/static/*.css", "service/static/*.js")


def _own(pattern: str) -> list[Path]:
    return [file for file in definitions.files(pattern) if definitions.is_local(file)]


def check_service() -> None:
    """Everything under service/ that Tapian reads."""
    for pattern in _PLAIN_TEXTS:
        for file in _own(pattern):
            definitions.read_text(file)
    tables.check_forms()
    if _own(f"{_PAGES}/**/*") or _own("service/strings/*.toml"):
        _check_pages()
    if _own(f"{_REPORT}/*"):
        _check_report()
    tables.check_layout()
    tables.check_reconciliation()


def names_given(page: str) -> set[str]:
    return _names_used(rendering.environment, _PAGES, page) | _ON_EVERY_PAGE | _ALSO_GIVEN.get(page, set())


def _names_used(environment: Callable[[], jinja2.Environment], folder: str, page: str) -> set[str]:
    with definitions.using(None):
        return _built_in(environment, folder).names_used(page)


@definitions.cached
def _built_in(environment: Callable[[], jinja2.Environment], folder: str) -> TemplateSet:
    return TemplateSet(environment(), folder)


def _check_keys(templates: TemplateSet, function: str, what: str, known: Collection[str]) -> None:
    for call in templates.calls(function):
        if call.key not in known and not any(test.key == call.key for test in templates.calls(f"{function}.has")):
            raise call.template.fault(call.node, unknown(what, call.key, known))


def _check_pages() -> None:
    templates = TemplateSet(rendering.environment(), _PAGES)
    for file in sorted((definitions.BUILT_IN / _PAGES).glob("*.html")):
        if file.name not in _PIECES:
            templates.check_page(file.name, names_given(file.name))
    kinds: dict[str, type] = {"settings": Settings, "manifest": Manifest, "t": Wording}
    templates.check_members({name: dir(kind) for name, kind in kinds.items()})
    _check_keys(templates, "static", Message("file of service/static/"), static_files())
    _check_keys(templates, "t", Message("string of service/strings/en.toml"), wordings()["en"].strings)
    given: dict[str, set[str]] = {}
    for call in templates.calls("t"):
        given[call.key] = given.get(call.key, set()) | call.keywords
    tables.check_strings(given)
    for call in templates.calls("t"):
        texts = (wording.strings.get(call.key, "") for wording in wordings().values())
        if lacking := sorted({name for text in texts for name in tables.placeholders(text)} - call.keywords):
            raise call.template.fault(
                call.node, Message("the string {key} needs {lacking}=…", key=call.key, lacking=lacking[0])
            )


def _check_report() -> None:
    tables.check_report_words()
    templates = TemplateSet(report_page.environment(), _REPORT)
    templates.check_page("report.html", _names_used(report_page.environment, _REPORT, "report.html"))
    for function in ("word", "say"):
        _check_keys(templates, function, "word", definitions.merged_table(f"{_REPORT}/words.toml", "words"))


def _read_json(file: Path) -> None:
    try:
        json.loads(definitions.read_text(file))
    except json.JSONDecodeError as error:
        raise TapianError("{file}: {msg} (at line {lineno})", file=file, msg=error.msg, lineno=error.lineno) from None


_READERS: dict[str, Callable[[Path], object]] = {
    "ttl": read_turtle,
    "toml": definitions.read_toml,
    "jsonld": _read_json,
    "tsv": definitions.read_text,
    "txt": definitions.read_text,
}


def _definition_files() -> list[Path]:
    folders = (folder for folder in definitions.FOLDERS if folder != "service")
    return [file for folder in folders for file in _own(f"{folder}/**/*") if file.suffix[1:] in _READERS]


def check_definitions() -> None:
    """The syntax of the files in the other four folders."""
    for file in _definition_files():
        if not file.name.startswith("."):  # an editor's lock, or what macOS leaves on a share
            _READERS[file.suffix[1:]](file)


def check_tables(settings: Settings, manifest: Manifest) -> None:
    """Build every table from those files. That takes seconds, so files that made the release are trusted."""
    if (files := _definition_files()) and fingerprint(settings) != manifest.fingerprint:
        try:
            definitions.load_tables()
        except TapianError:
            raise
        except Exception as error:  # a file of sound syntax can lack anything that its reader expects
            newest = max(files, key=lambda file: file.stat().st_mtime_ns)
            raise TapianError(
                "{newest}: this file, or one changed before it, cannot be used: {error!r}", newest=newest, error=error
            ) from None
