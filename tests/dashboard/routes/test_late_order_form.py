import math
from dataclasses import replace

import pytest

from crpso.dashboard.routes.late_orders import typed_window
from crpso.errors import InputError
from tests.samples import four_customers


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
