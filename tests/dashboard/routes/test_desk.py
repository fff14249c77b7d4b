import math
from dataclasses import replace

import pytest

from crpso.dashboard.routes.desk import Desk, Memory
from crpso.dashboard.routes.late_orders import typed_window
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.solvers.replanning import move_stop
from tests.samples import four_customers
from tests.solvers.replanning.results import given_routes


def test_a_slow_change_does_not_overwrite_a_newer_plan():
    result, newer = given_routes(), given_routes()
    space = Workspace("local", result.plan.problem, result=result)
    desk = Desk(space, result, space.revision, Memory(result))
    space.set_result(newer)
    assert not desk.change(move_stop(result, "C", 1))
    assert space.result is newer


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ((1380, 60), (1380, 1500)),
        ((60, 120), (1500, 1560)),
        ((None, 120), (0, 1560)),
        ((60, None), (1500, math.inf)),
        ((1330, 1400), (1330, 1400)),
    ],
)
def test_in_a_night_shift_small_hours_are_on_the_next_day(typed, meant):
    problem = four_customers(coordinates="geographic")
    night = replace(
        problem,
        depot=replace(problem.depot, open=1320),
        customers=[replace(problem.customers[0], windows=((1400, 1600),))],
    )
    assert typed_window(night, *typed) == (meant,)


def test_by_day_a_window_that_ends_before_it_starts_is_refused():
    with pytest.raises(InputError, match="before"):
        typed_window(four_customers(coordinates="geographic"), 600, 540)
