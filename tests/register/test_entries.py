"""The register's files: what ships, and what a site adds."""

import dataclasses
import re

import pyoxigraph as ox
import pyshacl
import pytest
from rdflib import Graph

from tapian import TapianError, definitions
from tapian.checking import checked
from tapian.chinese.folding import match_key
from tapian.cli import main
from tapian.rdf.register_statements import entries, register_lines
from tapian.rdf.register_validation import check_entries
from tapian.register.leads import Lead
from tapian.register.people import known_people
from tapian.register.stones import known_stones
from tapian.register.titles import namings
from tests.building import ask, row, stones

STONE = "https://w3id.org/tapian/vocab/stone/"


def test_it_has_hundreds_of_stones_and_people():
    assert sum(one.written.kind == "stone" for one in known_stones().values()) >= 500
    assert len(known_people()) >= 300


def test_each_entry_has_the_keys_and_the_types_of_its_kind():
    for entry in entries():
        assert checked(type(entry.written), dataclasses.asdict(entry.written)) == entry.written


def test_no_slug_heads_two_entries():
    for folder, found in (("stones", known_stones()), ("people", known_people())):
        files = definitions.files(f"vocab/register/{folder}/*.toml")
        assert sum(len(definitions.read_toml(file)) for file in files) == len(found)


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_each_entry_is_read_whole_and_passes_the_registers_shapes(engine):
    check_entries(entries(), engine)
    stone = known_stones()["stone/cao-quan-bei"]
    unwitnessed = dataclasses.replace(stone, written=dataclasses.replace(stone.written, witnesses=()))
    with pytest.raises(TapianError, match="names no witness"):
        check_entries([unwitnessed], engine)


def test_the_schemes_pass_the_skos_integrity_conditions(shared):
    store = ox.Store()
    store.load("".join(register_lines()), ox.RdfFormat.N_TRIPLES)
    passed, _, report = pyshacl.validate(store, shacl_graph=Graph().parse(shared / "conformance/skos/skos.shacl.ttl"))
    assert passed, report


def test_each_note_is_in_both_languages():
    assert [one.id for one in entries() if bool(one.written.note_en) != bool(one.written.note_zh)] == []


def test_each_name_finds_its_own_entry():
    lost = [
        name
        for stone in known_stones().values()
        for name in (stone.title, *stone.written.aliases)
        if not any(one.stone is stone and one.lead is Lead.NONE and not one.faces for one in namings(name))
    ]
    assert lost == []


def test_no_maker_made_a_stone_before_he_was_born():
    born = {match_key(one.name): one.born for one in known_people().values() if one.born}
    early = [
        (stone.title, share.agent.name)
        for stone in known_stones().values()
        for share in stone.makers
        if stone.year and born.get(match_key(share.agent.name), -9999) > stone.year
    ]
    assert early == []


def overlay(site, text, folder="stones"):
    file = site.folder / "vocab/register" / folder / "local.toml"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")


def test_a_site_adds_an_entry_and_changes_one_key_of_ours(empty_site, publish):
    example = re.search(r"```toml\n(# In the site.*?)```", MANUAL, re.S)[1]
    overlay(empty_site, example)
    publish(row("A", "示例寺碑"), row("B", "清示例禪寺碑拓本"), row("C", "郃陽漢碑"))
    assert stones(empty_site) == [["A", "B"], ["C"]]
    found = ask(empty_site, "[ a tp:Inscription ; skos:exactMatch ?a ; tp:year ?b ]")
    assert found == [(f"{STONE}cao-quan-bei", "185"), (f"{STONE}shi-li-si-bei", "1745")]


MANUAL = (definitions.BUILT_IN / "docs/register.md").read_text(encoding="utf-8")
SOUND = '[a]\ntitle = "某寺碑"\nwitnesses = ["縣志"]\n'
PERSON = '[a]\nname = "王士元"\nwitnesses = ["縣志"]\n'


@pytest.mark.parametrize(
    ("folder", "text", "cause"),
    [
        ("stones", '["曹 全"]\ntitle = "曹全碑"', "must head an entry in small letters"),
        ("stones", SOUND + 'alias = ["某碑"]', "unknown key 'alias'; did you mean 'aliases'"),
        ("stones", SOUND + 'date = "唐貞觀六年（700）"', "date must be one date or period"),
        ("stones", SOUND + 'script = "美術字體"', "script must be a label in vocab/script.ttl"),
        ("stones", SOUND + 'carved_with = "nothing"', "carved_with must be the slug of another entry"),
        ("stones", SOUND + 'matches = ["Q1"]', "matches must be web addresses"),
        ("stones", '[a]\ntitle = "碑"\nwitnesses = ["縣志"]', "no name of two or more characters"),
        ("stones", SOUND + 'kind = "text"\ndate = "唐"', "has no one date"),
        ("stones", SOUND + 'date = "唐"\nother_years = [700]', "other years, and no note"),
        ("stones", SOUND + 'note_en = "A death."\nother_years = [700]', "other years, and no date"),
        ("people", PERSON + 'dynasties = ["唐"]\nborn = 700\ndied = 690', "not born before"),
        ("people", PERSON + 'dynasties = ["火星"]', "dynasties must each name one dynasty"),
    ],
)
def test_a_faulty_entry_is_refused_with_its_file_and_its_cause(empty_site, publish, folder, text, cause):
    overlay(empty_site, text, folder)
    with pytest.raises(TapianError, match=rf"local\.toml: .*{cause}"):
        publish(row("A", "曹全碑"))


LIST = """序号\t省份\t名称\t收藏单位\t时代
1\t陕西省\t东汉中平二年曹全碑\t西安碑林\t东汉
2\t河南省\t唐开元十年示例寺浮图颂\t示例县博物馆\t唐
3\t河南省\t宋代重修孔子庙碑\t示例县博物馆\t宋
4\t河南省\t示例山摩崖\t示例县博物馆\t很早
"""


def test_a_list_of_stones_joins_the_register_and_can_be_removed(empty_site, publish, tmp_path, capfd):
    def run(*arguments):
        assert main([*map(str, arguments), "--site", str(empty_site.folder)]) == 0
        return "".join(capfd.readouterr())

    def matched():
        return dict(ask(empty_site, "[ tp:record/dcterms:identifier ?a ; tp:rubbingOf/skos:exactMatch ?b ]"))

    publish(
        row("A", "曹全碑"),
        row("B", "唐開元十年示例寺浮圖頌拓片"),
        row("C", "示例寺浮圖頌", 年代="開元十年"),
        row("D", "示例寺浮圖頌"),
        row("E", "宋代重修孔子廟碑"),
    )
    (file := tmp_path / "list.tsv").write_text(LIST, encoding="utf-8")
    for _ in range(2):
        said = run("authority", "add", "ours", file, "--kind", "stone", "--uri-template", "https://example.org/{id}")
        assert all(words in said for words in ("4 stones", "1 of them are in the register", "row 5: 很早"))
    assert run("authority", "list").startswith("ours\t4 stones")
    run("match")
    assert matched() == {"A": f"{STONE}cao-quan-bei", "B": f"{STONE}ours-2", "C": f"{STONE}ours-2"}
    assert ask(empty_site, f"<{STONE}cao-quan-bei> skos:exactMatch ?uri") == ["https://example.org/1"]
    run("authority", "remove", "ours")
    assert matched() == {"A": f"{STONE}cao-quan-bei"}


@pytest.mark.slow
def test_the_national_list_loads_and_hides_no_famous_stone(empty_site, shared, publish):
    listed = shared / "data/stones/national-list.tsv"
    assert main(["authority", "add", "national", str(listed), "--kind", "stone", "--site", str(empty_site.folder)]) == 0
    sure = {stone.title for stone in known_stones().values() if not any(one.is_shared for one in namings(stone.title))}
    with empty_site.definitions():
        assert [title for title in sorted(sure) if all(one.is_shared for one in namings(title))] == []
        assert len(known_stones()) > 2000
    publish(row("A", "北魏永安二年尔朱绍墓志拓片"), row("B", "宋呂大忠題記"))
    assert ask(empty_site, "[ tp:rubbingOf/tp:year ?year ]") == ["529"]
