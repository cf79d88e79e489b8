"""Whatever a cataloguer does to a sheet, no URI changes its meaning and no decision is lost."""

import shutil
import tempfile
from itertools import count
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from tapian import Site, TapianError
from tapian.storage.decisions import Decision
from tests import sizes
from tests.building import ask, sheet

pytestmark = pytest.mark.usefixtures("few_definitions")

AUTHORITY = "https://authority.example/1"
KINDS = [("造像記", "北魏正光二年"), ("示例寺精舍碑", "唐開元十一年"), ("王士元墓誌", "唐貞觀二年"), ("曹全碑", "")]
PLACES = st.integers(0, 20)
# An item's size never changes, so the test knows by it which item a URI means.
PUBLISHED = """?a tp:size ?b ; tp:rubbingOf ?c . ?c tp:engraver ?d . ?d rdfs:label ?f
    OPTIONAL { ?d tp:match/tp:matchedTo ?e }"""


class AnySlips(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.site = Site.create(self.folder / "site")
        self.sizes = count(100)
        self.rows, self.column, self.form = [], "序号", "{}"
        self.meanings = {}  # the size of the item that each URI first meant
        self.parted, self.linked = set(), set()  # by sizes
        self.before = None  # the sheet of the release before the last, if nothing was decided since

    def teardown(self):
        shutil.rmtree(self.folder)

    def new_row(self, kind):
        number = next(self.sizes)
        name = "王大" + "有成山川松柏江河仁義禮智信忠孝文武永安寧"[number % 20]
        return {"题名": kind[0], "年代": kind[1], "尺寸": f"{number}×50厘米", "责任者": f"{name}刻", "馆藏": "甲館"}

    def save(self, rows, **layout):
        earlier = self.rows, self.column, self.form
        self.rows = rows
        self.__dict__.update(layout)
        file = sheet(self.folder, *[{self.column: self.form.format(at), **one} for at, one in enumerate(rows, 1)])
        report = self.site.import_files(file, replace=True)
        assert report.held_back == 0
        self.before = earlier if report.release and earlier[0] else None

    def published(self):
        # Rubbings of one stone share its engravers, so each is given the one that its own row names.
        names = {one["尺寸"]: one["责任者"] for one in self.rows}
        found = ask(self.site, PUBLISHED)
        return {size: (uri, *rest) for uri, size, *rest, name in found if name[:3] in names.get(size, name)}

    @initialize(
        kinds=st.lists(st.sampled_from(KINDS), min_size=4, max_size=6), column=st.sampled_from(["序号", "标识符"])
    )
    def begin(self, kinds, column):
        self.save(list(map(self.new_row, kinds)), column=column)

    @rule(data=st.data())
    def sort_and_renumber(self, data):
        self.save(data.draw(st.permutations(self.rows)))

    @rule(at=PLACES, kind=st.sampled_from(KINDS))
    def insert(self, at, kind):
        at %= len(self.rows)
        self.save([*self.rows[:at], self.new_row(kind), *self.rows[at:]])

    @precondition(lambda self: self.column == "标识符")
    @rule(at=PLACES)
    def insert_its_like_above_a_row_and_correct_that(self, at):
        at %= len(self.rows)
        old = self.rows[at]
        corrected = old | {"附注": old.get("附注", "") + "殘。"}
        self.save([*self.rows[:at], self.new_row((old["题名"], old["年代"])), corrected, *self.rows[at + 1 :]])

    @precondition(lambda self: len(self.rows) > 3)
    @rule(at=PLACES)
    def delete(self, at):
        at %= len(self.rows)
        self.save(self.rows[:at] + self.rows[at + 1 :])

    @rule(form=st.sampled_from(["{}", "{:03}", "T{}"]))
    def give_ids_or_retype_them(self, form):
        self.save(self.rows, column="标识符", form=form)

    @precondition(lambda self: self.column == "标识符")
    @rule(at=PLACES, dress=st.sampled_from(["{}刻", "{}（590-650）刻", "（唐）{}刻"]))
    def correct_a_name(self, at, dress):
        rows, at = list(self.rows), at % len(self.rows)
        name = rows[at]["责任者"].removeprefix("（唐）")[:3]
        rows[at] = rows[at] | {"责任者": dress.format(name)}
        self.save(rows)

    @precondition(lambda self: self.before)
    @rule()
    def roll_back(self):
        self.site.rollback()
        (self.rows, self.column, self.form), self.before = self.before, None

    @rule()
    def restore_from_the_backup(self):
        (restored := self.folder / f"restored-{len(list(self.folder.iterdir()))}").mkdir()
        shutil.copy(self.site.folder / "catalogue.sqlite", restored)
        self.site, self.before = Site(restored), None
        self.site.rebuild()

    @rule(at=PLACES)
    def put_an_older_backup_back(self, at):
        catalogue = self.site.folder / "catalogue.sqlite"
        older = catalogue.read_bytes()
        self.insert(at, KINDS[0])
        newer = catalogue.read_bytes()
        catalogue.write_bytes(older)
        with pytest.raises(TapianError, match="is older than release"):
            self.site.rebuild()
        catalogue.write_bytes(newer)

    @rule(one=PLACES, other=PLACES)
    def part_two_stones(self, one, other):
        pair = tuple(self.rows[at % len(self.rows)]["尺寸"] for at in (one, other))
        if pair[0] != pair[1]:
            paths = ["/inscription/" + self.published()[size][0].rpartition("/")[2] for size in pair]
            self.site.decide([Decision(*paths, "different", "curator")])
            self.parted.add(pair)
            self.before = None

    @rule(at=PLACES)
    def link_a_person(self, at):
        size = self.rows[at % len(self.rows)]["尺寸"]
        path = "/agent/" + self.published()[size][2].rpartition("/")[2]
        self.site.decide([Decision(path, AUTHORITY, "same", "curator")])
        self.linked.add(size)
        self.before = None

    @precondition(lambda self: self.rows)
    @invariant()
    def each_uri_means_what_it_meant_and_each_decision_holds(self):
        published = self.published()
        assert sorted(published) == sorted(one["尺寸"] for one in self.rows)
        size_of = {uri: size for size, (uri, *_) in published.items()}
        with self.site.release() as release:
            for uri, size in self.meanings.items():
                for _ in range(10):
                    if (tombstone := release.tombstone(release.path(uri))) and tombstone.successor:
                        uri = release.uri(tombstone.successor)
                assert size_of.get(uri) == (size if size in published else None)
        self.meanings = size_of | self.meanings
        assert all(published[a][1] != published[b][1] for a, b in self.parted if {a, b} <= published.keys())
        assert all(published[size][3] == AUTHORITY for size in self.linked & published.keys())


TestAnySlips = AnySlips.TestCase
TestAnySlips.settings = settings(phases=[Phase.generate], max_examples=sizes.size(3, 25), stateful_step_count=8)
