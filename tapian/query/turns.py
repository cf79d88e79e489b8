"""Which query runs next.

Full turns go to queries in order of arrival. While they are all taken, a waiting query may get one short trial on a
spare worker, so that a quick query does not wait for slow ones to end.
"""

import asyncio
from enum import IntEnum, auto
from typing import NamedTuple


class Turn(IntEnum):
    FULL = auto()
    TRIAL = auto()


class _Waiter(NamedTuple):
    turn: asyncio.Future[Turn]
    wants_trial: bool


class Turns:
    def __init__(self, full: int, trials: int) -> None:
        self._free = {Turn.FULL: full, Turn.TRIAL: trials}
        self._waiting: dict[int, _Waiter] = {}

    async def take(self, arrival: int, deadline: float, *, wants_trial: bool) -> Turn:
        """Waits for a turn, which must be given back. Raises `TimeoutError` at the deadline, by the loop's clock.

        `arrival` numbers the queries, so that one whose trial was too short gets its place in the queue again.
        """
        if self._free[Turn.FULL]:
            self._free[Turn.FULL] -= 1
            return Turn.FULL
        turn: asyncio.Future[Turn] = asyncio.get_running_loop().create_future()
        self._waiting[arrival] = _Waiter(turn, wants_trial)
        self._hand_out()
        try:
            async with asyncio.timeout_at(deadline):
                return await asyncio.shield(turn)
        except BaseException:
            if turn.done():
                self.give_back(turn.result())
            else:
                del self._waiting[arrival]
            raise

    def give_back(self, turn: Turn) -> None:
        self._free[turn] += 1
        if self._waiting:
            self._hand_out()

    def _hand_out(self) -> None:
        if self._free[Turn.FULL]:
            self._give(Turn.FULL, min(self._waiting))
        if self._free[Turn.TRIAL]:
            untried = [arrival for arrival, waiter in self._waiting.items() if waiter.wants_trial]
            if untried:
                # The newest first: it need not wait for the trials of a burst of slow queries that came before it.
                self._give(Turn.TRIAL, max(untried))

    def _give(self, turn: Turn, arrival: int) -> None:
        self._free[turn] -= 1
        self._waiting.pop(arrival).turn.set_result(turn)
