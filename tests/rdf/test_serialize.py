"""The JSON-LD that is served and converted has the form that docs/model.md shows, and loses nothing."""

import json

import pyoxigraph as ox
import pytest

from tapian.model.namespaces import PREFIXES
from tapian.rdf.serialize import compact

STONE = "https://rubbings.example/inscription/1"


def parsed(turtle):
    prefixes = "".join(f"PREFIX {prefix}: <{namespace}> " for prefix, namespace in PREFIXES.items())
    return list(ox.parse(prefixes + turtle, ox.RdfFormat.TURTLE, base_iri=STONE))


def test_a_class_is_a_type_and_a_year_is_a_number():
    document = compact(
        parsed('<> a tp:Inscription ; rdfs:label "石門頌"@zh ; tp:year 148 ; tp:script script:clerical .')
    )
    del document["@context"]
    assert document == {
        "id": STONE,
        "type": "Inscription",
        "label": {"zh": "石門頌"},
        "year": 148,
        "script": "vocab:script/clerical",
    }


def test_a_subject_is_one_node_wherever_its_statements_stand():
    document = compact(parsed("<> tp:year -218 . <#date> tp:doubtful true . <> tp:heightCm 1.50 ."))
    assert document["@graph"] == [
        {"id": STONE, "year": -218, "heightCm": "1.50"},
        {"id": f"{STONE}#date", "doubtful": True},
    ]


@pytest.mark.parametrize(
    "said",
    [
        "a tp:Rubbing, tp:Facsimile, 'a text'",
        "tp:year 0, -5, 007, +5, 12345678901234567890123, 'x'^^xsd:integer",
        "tp:doubtful false, '1'^^xsd:boolean",
        "tp:heightCm 5, 5.0, 5e0",
        "rdfs:label 'untagged', '碑'@zh-Hant",
        "tp:date _:unnamed . _:unnamed a tp:Date",
    ],
)
def test_the_same_statements_are_read_back(said):
    statements = parsed(f"<> {said} .")
    assert set(ox.parse(json.dumps(compact(statements)), ox.RdfFormat.JSON_LD)) == set(statements)
