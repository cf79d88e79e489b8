"""The pictures that each published record shows."""

import json
from collections.abc import Iterable, Mapping, Sequence

from tapian.model.pictures import Picture
from tapian.storage.schema import Tables


class Pictures(Tables):
    have_changed = False  # in this update

    def of(self, record: str) -> list[Picture]:
        text = self._value("SELECT pictures FROM pictured WHERE record = ?", record)
        return list(map(Picture._make, json.loads(text))) if text else []

    def rows(self) -> Iterable[tuple[str, int, str, int, int]]:
        """Each record, with a position and the picture there."""
        for record, text in self._rows("SELECT * FROM pictured"):
            for position, (picture_id, width, height) in enumerate(json.loads(text)):
                yield record, position, picture_id, width, height

    def put(self, shown: Mapping[str, Sequence[Picture]]) -> None:
        """These are all the pictures now. A record whose pictures change is marked dirty."""
        old: dict[str, str] = dict(self._rows("SELECT * FROM pictured"))
        new = {record: json.dumps(pictures) for record, pictures in shown.items()}
        changed = {record for record, _ in old.items() ^ new.items()}
        self._db.executemany("DELETE FROM pictured WHERE record = ?", zip(changed))
        self._db.executemany("INSERT INTO pictured VALUES (?, ?)", [(one, new[one]) for one in changed & new.keys()])
        self.mark("record", changed)
        self.have_changed |= bool(changed)
