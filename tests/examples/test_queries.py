import json
import re

import pyoxigraph as ox
import pytest
import rdflib

from tapian.model.elements import Relation
from tapian.model.namespaces import PREFIXES
from tapian.query.engine import run_query
from tapian.query.formats import serialize
from tapian.rdf.terms import RELATIONS
from tests.examples.answers import ANSWERS, QUERIES, check_answer

EACH_QUERY = pytest.mark.parametrize("name", QUERIES)
DECLARATION = re.compile(r"^PREFIX (\w+): <(.*)>$", re.MULTILINE)


def text_of(name):
    return QUERIES[name].read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def store(example_site):
    with example_site.release() as release:
        yield release.store


@pytest.fixture(scope="module")
def plain_graph(store):
    """The same statements in rdflib's own store, whose query engine shares nothing with Oxigraph's."""
    dump = store.dump(format=ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
    # No query reads the reign eras, which would be most of the time spent parsing.
    lines = [line for line in dump.decode().split("\n") if PREFIXES["era"] not in line]
    return rdflib.Graph(bind_namespaces="none").parse(data="\n".join(lines), format="nt")


def test_every_query_has_an_expected_answer_and_a_number_of_its_own():
    assert list(QUERIES) == list(ANSWERS)
    assert [int(file.name[:2]) for file in QUERIES.values()] == list(range(1, len(QUERIES) + 1))


@EACH_QUERY
def test_the_query_answers_its_question(store, name):
    check_answer(name, json.loads(serialize(run_query(store, text_of(name)), "application/sparql-results+json")))


@EACH_QUERY
def test_rdflib_gives_the_same_answer(plain_graph, name):
    check_answer(name, json.loads(plain_graph.query(text_of(name)).serialize(format="json")))


@EACH_QUERY
def test_the_query_states_its_question_and_declares_just_the_prefixes_that_it_uses(name):
    text = text_of(name)
    assert re.match(r"# en: [A-Z].+\n# zh: .*[\u4e00-\u9fff].*\nPREFIX ", text)
    body = re.sub(r"<http[^>]*>|#.*", "", DECLARATION.sub("", text))
    assert dict(DECLARATION.findall(text)) == {prefix: PREFIXES[prefix] for prefix in re.findall(r"(\w+):", body)}


@pytest.mark.parametrize("relation", Relation)
def test_a_query_follows_every_relation_in_one_direction_or_the_other(relation):
    term = RELATIONS[relation]
    predicates = {term.predicate, RELATIONS[term.inverse or relation].predicate}
    assert any(predicates & set(re.findall(r"tp:\w+", re.sub("# .*", "", text_of(name)))) for name in QUERIES)
