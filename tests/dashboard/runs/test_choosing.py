from types import SimpleNamespace

from crpso.dashboard.runs.state import RunsState


def saved(count):
    return [SimpleNamespace(id=number) for number in range(count, 0, -1)]


def test_the_newest_run_is_shown_without_a_tick():
    state = RunsState()
    state.follow(saved(3), arriving=True)
    assert (state.chosen, state.ticked) == ([3], [])
    state.ticked = [1, 2]
    assert state.chosen == [1, 2]


def test_a_run_that_ends_meanwhile_does_not_take_the_place_of_one_being_renamed():
    state = RunsState()
    state.follow(saved(1), arriving=True)
    state.follow(saved(2), arriving=False)
    assert state.chosen == [1]
    state.follow(saved(3), arriving=True)
    assert state.chosen == [3]
