"""The nodes under tp:evidence, which say how a value was found that no field states."""

from collections.abc import Collection, Iterable, Sequence

from tapian.model.namespaces import expand, short_name
from tapian.model.values import Evidence
from tapian.rdf.nodes import NodeWriter
from tapian.rdf.statements import Statement, concept

_NODE = "#evidence-"


def write_evidence(out: NodeWriter, path: str, predicates: Iterable[str], value: str, evidence: Evidence) -> None:
    pairs = [("tp:property", f"<{expand(name)}>") for name in predicates]
    node = out.node(
        path,
        "Evidence",
        evidence.words,
        *pairs,
        ("tp:value", value),
        ("tp:origin", concept(f"origin/{evidence.origin}")),
    )
    out.add(path, ("tp:evidence", node))


def _supported(statements: set[Statement]) -> dict[Statement, Statement]:
    """Each `tp:property` statement of a resource's evidence, with the statement that it is evidence for."""
    values = {node: value for node, predicate, value in statements if predicate == "tp:value"}
    return {
        (node, predicate, name): ("", short_name(name[1:-1]), values[node])
        for node, predicate, name in statements
        if predicate == "tp:property"
    }


def without(statements: set[Statement], predicates: Collection[str]) -> set[Statement]:
    """Without the resource's own values of these properties. `united` then drops the evidence that is left empty."""
    evidence = {one for one, (_, predicate, _) in _supported(statements).items() if predicate in predicates}
    return {one for one in statements - evidence if one[0] or one[1] not in predicates}


def united(said: Sequence[set[Statement]]) -> set[Statement]:
    """What several records say of one resource. A value that any of them states in a field needs no evidence."""
    statements: set[Statement] = set().union(*said)
    if not (supported := _supported(statements)):
        return statements
    stated = set().union(*(one - set(_supported(one).values()) for one in said))
    needed = {node for (node, _, _), statement in supported.items() if statement not in stated}
    return {
        one
        for one in statements
        if supported.get(one) not in stated
        and all(part in needed for part in (one[0], one[2]) if part.startswith(_NODE))
    }
