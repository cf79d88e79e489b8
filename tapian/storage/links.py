"""The record that each stated link leads to."""

from collections.abc import Collection

from tapian.model.elements import Relation
from tapian.rdf.terms import RELATIONS
from tapian.storage.schema import Tables


class Links(Tables):
    def of(self, record: str) -> list[tuple[str | None, str]]:
        """The target of each of a record's links, in order, and the rivals that kept it from having one."""
        return self._rows("SELECT target, rivals FROM link WHERE record = ? ORDER BY number", record).fetchall()

    def put(self, record: str, number: int, relation: Relation, target: str | None, rivals: str) -> None:
        old = self._rows("SELECT target, rivals FROM link WHERE record = ? AND number = ?", record, number).fetchone()
        if old != (target, rivals):
            self._rows("REPLACE INTO link VALUES (?, ?, ?, ?, ?)", record, number, relation, target, rivals)
            self.mark("record", [record])

    def related(self, record: str, *relations: Relation) -> list[str]:
        """The records at the other end of these relations, whichever end states the link."""
        inverses = [inverse for relation in relations if (inverse := RELATIONS[relation].inverse)]
        query = f"""SELECT target FROM link WHERE record = ?1 AND relation IN {listed(relations)} AND target IS NOT NULL
                    UNION SELECT record FROM link WHERE target = ?1 AND relation IN {listed(inverses)}"""
        return self._column(query, record)

    def unsettled(self) -> list[str]:
        """The records whose links may lead elsewhere after this update."""
        return self._column(
            "SELECT record FROM dirty_key CROSS JOIN wanted USING (key) UNION SELECT * FROM dirty_linker"
        )


def listed(relations: Collection[Relation]) -> str:
    """Relations as a list in SQL."""
    return f"({', '.join(repr(relation.value) for relation in relations)})"
