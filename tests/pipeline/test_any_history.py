"""Whatever was done to a site, its release is what a fresh build gives, and no URI that it published is lost."""

import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from tapian import Site
from tapian.storage.decisions import Decision
from tests.building import marc, own_quads, rubbing
from tests.sizes import size

pytestmark = pytest.mark.usefixtures("few_definitions")

NUMBERS = st.sampled_from("ABCDEF")
TITLES = ("曹全碑", "曹全碑", "曹全碑", "張遷碑", "漢碑集拓")
TARGETS = st.sampled_from([*"ABCDEF", *TITLES])
LINKS = st.builds(
    "300$a{}：{}".format, st.sampled_from(["合刻", "合拓", "丛编", "子目", "翻刻底本", "影印底本", "相关拓片"]), TARGETS
)
RECORDS = st.builds(
    lambda number, title, fields, links: rubbing(number, title, *filter(None, fields), *links),
    NUMBERS,
    st.sampled_from([*TITLES, None]),
    st.tuples(
        st.sampled_from(
            [
                *["210$d東漢中平二年十月"] * 3,
                "210$a陝西合陽$d東漢中平二年十月",
                "210$a山東曲阜$d東漢中平二年十月",
                "210$d唐貞觀五年",
                "",
            ]
        ),
        st.sampled_from(["", "", "701$a王敞$4立", "701$a王敞$c(清)$4立", "701$a王敝$4书"]),
        st.sampled_from(["", "", "", "205$a翻刻"]),
    ),
    st.lists(LINKS, max_size=2),
)
SOURCES = st.sampled_from(["default", "default", "default", "other"])


def state(site):
    with site.release() as release:
        own = own_quads(release)
        tables = {
            name: sorted(release.index.execute(f"SELECT * FROM {name}")) for name in ("tombstone", "item", "activity")
        }
    return own, tables


class AnyHistory(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.site = Site.create(self.folder / "site")
        self.ever_published = set()
        self.items = {}

    def teardown(self):
        shutil.rmtree(self.folder)

    @rule(records=st.lists(RECORDS, min_size=1, max_size=5), source=SOURCES)
    def import_or_correct(self, records, source):
        self.site.import_files(marc(self.folder, *records), source=source)

    @rule(records=st.lists(RECORDS, min_size=3, max_size=6), source=SOURCES)
    def replace(self, records, source):
        self.site.import_files(marc(self.folder, *records), source=source, replace=True, yes=True)

    @precondition(lambda self: self.ever_published)
    @rule(number=NUMBERS, source=SOURCES)
    def delete(self, number, source):
        self.site.import_files(marc(self.folder, rubbing(number, None, status="d")), source=source)

    @precondition(lambda self: self.ever_published)
    @rule(
        data=st.data(),
        kind=st.sampled_from(["/inscription/", "/agent/"]),
        verdict=st.sampled_from(["same", "same", "different", None]),
    )
    def decide(self, data, kind, verdict):
        if paths := sorted(path for path in self.ever_published if path.startswith(kind)):
            others = [*paths, "https://authority.example/1"] if kind == "/agent/" else paths
            self.site.decide([Decision(data.draw(st.sampled_from(paths)), data.draw(st.sampled_from(others)), verdict)])

    @precondition(lambda self: len(self.site.releases()) > 1)
    @rule(data=st.data())
    def roll_back(self, data):
        self.site.rollback(data.draw(st.sampled_from([entry.number for entry in self.site.releases()[:-1]])))

    @precondition(lambda self: self.site.is_published())
    @invariant()
    def the_release_equals_a_fresh_build(self):
        shutil.rmtree(self.folder / "fresh", ignore_errors=True)
        (self.folder / "fresh").mkdir()
        shutil.copy(self.site.folder / "catalogue.sqlite", self.folder / "fresh")
        fresh = Site(self.folder / "fresh")
        fresh.rebuild()
        assert state(self.site) == state(fresh)

    @precondition(lambda self: self.site.is_published())
    @invariant()
    def every_uri_ever_published_is_live_moved_or_gone(self):
        with self.site.release() as release:
            quads = state(self.site)[0]
            live = {release.path(quad.subject.value.partition("#")[0]) for quad in quads}
            named = {quad.object.value for quad in quads if quad.object.value.startswith(release.base_uri)}
            assert named <= {quad.subject.value for quad in quads}
            self.ever_published |= live
            for path in self.ever_published:
                tombstone = release.tombstone(path)
                assert (tombstone is None) == (path in live)
                assert tombstone is None or tombstone.successor in {None, *live}

    @precondition(lambda self: self.site.is_published())
    @invariant()
    def a_datestamp_moves_exactly_with_what_is_published(self):
        with self.site.release() as release, closing(sqlite3.connect(release.folder / "index.sqlite")) as index:
            rows = index.execute("SELECT path, modified FROM item").fetchall()
            items = {path: (modified, set(release.describe_item(release.uri(path)))) for path, modified in rows}
        for path, (modified, said) in self.items.items():
            assert (items[path][0] != modified) == (items[path][1] != said)
        self.items = items


TestAnyHistory = AnyHistory.TestCase
# Shrinking a failure takes many minutes, and eight steps are few enough to read.
TestAnyHistory.settings = settings(phases=[Phase.generate], max_examples=size(3, 25), stateful_step_count=8)
