import asyncio

import pytest

from tapian.query.turns import Turn, Turns

pytestmark = pytest.mark.anyio


@pytest.fixture
def anyio_backend():
    return "asyncio"


async def settle():
    for _ in range(5):
        await asyncio.sleep(0)


async def join(turns, arrival, wants_trial=True, patience_s=600):
    deadline = asyncio.get_running_loop().time() + patience_s
    task = asyncio.create_task(turns.take(arrival, deadline, wants_trial=wants_trial))
    await settle()
    return task


async def given(tasks):
    await settle()
    return [task.result() if task.done() else None for task in tasks]


async def test_a_full_turn_goes_to_the_oldest_and_a_trial_to_the_newest():
    turns = Turns(full=1, trials=1)
    tasks = [await join(turns, arrival) for arrival in range(5)]
    assert await given(tasks) == [Turn.FULL, Turn.TRIAL, None, None, None]
    turns.give_back(Turn.TRIAL)
    turns.give_back(Turn.FULL)
    assert await given(tasks[2:]) == [Turn.FULL, None, Turn.TRIAL]
    tasks[3].cancel()


async def test_a_query_whose_trial_was_too_short_gets_its_place_back_and_no_second_trial():
    turns = Turns(full=1, trials=1)
    await join(turns, 0)
    later, tried = await join(turns, 2, wants_trial=False), await join(turns, 1, wants_trial=False)
    assert await given([tried, later]) == [None, None]
    turns.give_back(Turn.FULL)
    assert await given([tried, later]) == [Turn.FULL, None]
    later.cancel()


@pytest.mark.parametrize("steps", ["cancel give", "give cancel", "cancel settle give"])
async def test_a_query_that_leaves_as_its_turn_comes_passes_it_on(steps):
    turns = Turns(full=1, trials=0)
    _, leaving, staying = [await join(turns, arrival) for arrival in range(3)]
    for step in steps.split():
        if step == "settle":
            await settle()
        elif step == "cancel":
            leaving.cancel()
        else:
            turns.give_back(Turn.FULL)
    assert await given([staying]) == [Turn.FULL]
    assert leaving.cancelled()


async def test_a_query_that_has_waited_too_long_takes_no_turn():
    turns = Turns(full=1, trials=0)
    await join(turns, 0)
    with pytest.raises(TimeoutError):
        await (await join(turns, 1, patience_s=0))
    turns.give_back(Turn.FULL)
    assert await given([await join(turns, 2)]) == [Turn.FULL]
