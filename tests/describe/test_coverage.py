"""The page on the coverage of the standards says only what holds."""

import re

import pytest

from tapian import Site
from tapian.describe.marc.records import field_rules
from tapian.model.namespaces import expand
from tests.building import ask, sheet, uri_of
from tests.commands import ROOT

PAGE = (ROOT / "docs/coverage.md").read_text(encoding="utf-8")
ELEMENTS = {
    name: (example, re.findall(r"`(\S+)`", terms))
    for name, example, terms in re.findall(r"(?m)^\| \**(\w+)\** \| *\w* \| `(.+?)` \|(.*)", PAGE)
}
# These mean what the rules say only beside another column.
BESIDE = {"责任方式": {"责任者名称": "章武"}, "责任者说明": {"责任者名称": "章武"}, "时代": {"金石年代": "清"}}
BESIDE["地点"] = {"刻立地点": "江蘇江陰"}
MANUALS = {"Rubbings": "nlc-rubbing-marc-manual-2002.txt", "Maps": "cartographic-marc-manual-2004.txt"}


def record(name):
    return {"标识符": name, "题名": f"某碑{name}", **BESIDE.get(name, {}), name: ELEMENTS[name][0]}


def properties_used(site, identifier):
    uris = {uri_of(site, identifier), uri_of(site, identifier, "tp:record")}
    uris |= {*ask(site, f'[ tp:record/dcterms:identifier "{identifier}" ; tp:rubbingOf/tp:carvedOn? ?uri ]')}
    with site.release() as release:
        return {triple.predicate.value for uri in uris for triple in release.describe(uri)}


@pytest.mark.slow
def test_each_example_is_published_under_the_terms_beside_it(tmp_path):
    missing = {}
    for names in ([name for name in ELEMENTS if name not in BESIDE], BESIDE):
        site = Site.create(tmp_path / str(len(names)))
        site.import_files(*(sheet(tmp_path, record(name)) for name in names))
        for name in names:
            used = properties_used(site, record(name)["标识符"])
            missing[name] = [term for term in ELEMENTS[name][1] if expand(term) not in used]
    assert len(missing) == 70
    assert {name: terms for name, terms in missing.items() if terms} == {}


def test_the_page_has_every_element_and_qualifier_of_the_rules(shared):
    rules = (shared / "standards/cdls-s05-018-rubbing-metadata-rules.txt").read_text(encoding="utf-8")
    assert set(re.findall(r"(?m)^标签：(\w+)", rules)) == ELEMENTS.keys() - {"年号纪年", "公元纪年"}


@pytest.mark.parametrize("manual", MANUALS)
def test_the_page_accounts_for_every_field_that_a_manual_lists(manual, shared):
    contents = (shared / "standards" / MANUALS[manual]).read_text(encoding="utf-8")
    rules = {tag: field_rules("cnmarc")[tag] for tag in re.findall(r"(?m)^(\d{3})\s.*\(\d+\)$", contents)}
    listed, published, *cells = re.search(rf"(?m)^\| {manual} \|(.*)\|$", PAGE)[1].split("|")
    private, skipped, undecoded = (set(re.findall(r"\d+", cell)) for cell in cells)

    def read_only_as(*elements):
        return {tag for tag, own in rules.items() if all(rule.skip or rule.element in elements for rule in own)}

    assert (skipped, private) == (read_only_as(), read_only_as("private_note", "price") - read_only_as())
    assert int(listed) == len(rules) == int(published) + len(private | skipped | undecoded)
