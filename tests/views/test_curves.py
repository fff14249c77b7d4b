from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso import Route, Settings, check
from crpso.model.objective import Objective
from crpso.solvers import CurvePoint
from crpso.views.comparison import curves_together, matched_colours
from crpso.views.curves import Series, convergence
from crpso.views.descents import MOST_POINTS, Descent, aligned, along
from crpso.views.palette import route_colour
from crpso.views.run_labels import described, labels
from crpso.views.stretched_axis import Stretch
from tests.exports.samples import four_served
from tests.samples import four_customers, sample_with

KM = Objective("Distance", "km")
SLOW = [CurvePoint(1, 10, 1.0, 90, 99), CurvePoint(2, 20, 4.0, 70, 99)]
FAST = [CurvePoint(1, 10, 0.5, 80, 99), CurvePoint(2, 20, 2.0, 60, 99)]
OPENING = [(0, 0, 360), (1, 25, 240), (1, 50, 200), (1, 100, 195.5)]
STEEP = [
    CurvePoint(iteration, evaluations, 0, best, best + 1)
    for iteration, evaluations, best in [*OPENING, *((i, 100 * i, 195.5 if i < 15 else 195) for i in range(2, 41))]
]


def falling(length, bound=None):
    return [CurvePoint(step, step, step / 10, 9e4 - step, 1e5 - step, lower_bound=bound) for step in range(length)]


def test_a_long_curve_is_thinned_but_keeps_both_ends():
    best = convergence(Descent(falling(50_000)), objective=KM).data[-1].customdata
    assert len(best) <= MOST_POINTS
    assert (list(best[0]), list(best[-1])) == ([0, 90_000], [49_999, 40_001])


def test_the_best_is_drawn_over_the_mean_the_bound_and_earlier_runs():
    earlier = [Series("<b>old", [Descent(falling(3))], "#cc79a7")]
    figure = convergence(Descent(falling(3, bound=5.0)), earlier, objective=KM)
    assert [trace.name for trace in figure.data] == ["&#60;b&#62;old", "Swarm mean", "Lower bound", "Best plan"]
    assert "<b>old" not in figure.data[0].hovertemplate


def test_both_the_opening_fall_and_the_last_gain_can_be_read():
    best = convergence(Descent(STEEP), objective=KM).data[-1]
    assert [cost for _, cost in best.customdata] == [point.best for point in STEEP]
    assert (best.y[3] - best.y[-1]) / (best.y[0] - best.y[-1]) > 0.08
    assert best.x[3] / best.x[-1] > 0.25


def test_a_bound_worked_out_later_is_a_floor():
    floor = next(t for t in convergence(Descent(STEEP), objective=KM, floor=190).data if t.name == "Lower bound")
    assert [list(point) for point in floor.customdata] == [[0, 190], [40, 190]]


def test_reports_inside_an_iteration_lie_by_their_evaluations():
    assert along(STEEP[:5], "iteration").tolist() == [0, 0.25, 0.5, 1, 2]


def test_the_spread_has_its_own_axis_under_the_same_iterations():
    spread, *_, best = convergence(Descent(STEEP, [(50, 0.3), (4000, 0.1)]), objective=KM).data
    assert (spread.yaxis, spread.y, spread.x) == ("y2", (0.3, 0.1), (best.x[2], best.x[-1]))


@given(st.floats(1, 1e7), st.floats(1.03, 50), st.floats(0.5, 1))
def test_a_tick_stands_where_its_label_says(best, fall, floor):
    stretch = Stretch(best, 0.004 * best)
    axis = stretch.axis([best * floor, best * fall])
    written = [float(text.replace(",", "")) for text in axis["ticktext"]]
    assert len(written) >= 5
    np.testing.assert_allclose(stretch.place(written), axis["tickvals"], atol=1e-5)


def test_runs_are_aligned_without_crediting_a_plan_before_it_was_found():
    seconds, costs = aligned([SLOW, FAST], "seconds")
    assert (seconds.tolist(), costs.tolist()) == ([1, 2, 4], [[90, 90, 70], [80, 60, 60]])


def test_a_band_spans_the_seeds_around_their_mean():
    seeds = [Series("Best", [Descent(SLOW), Descent(FAST)], "#1a7fc1")]
    band, mean = convergence(None, seeds, objective=KM, against="evaluations").data
    assert [list(point) for point in mean.customdata] == [[10, 85], [20, 65]]
    assert band.y == pytest.approx(Stretch(60, 0.24).place([80, 60, 70, 90]), abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ([{}, {"cp": 0.5, "cg": 3}], ["Cp 2, Cg 2", "Cp 0.5, Cg 3"]),
        ([{"particles": 4}, {"particles": 9, "seed": 5}], ["Swarm 4", "Swarm 9"]),
        ([{}, {"method": "pso", "particles": 7}], ["CRPSO + local search", "Plain PSO, swarm 7"]),
        ([{}, {"pooling": False}], ["", "No pooling"]),
    ],
)
def test_a_label_says_only_what_differed(settings, expected):
    assert labels([described(Settings(**each), four_customers()) for each in settings]) == expected


def test_compared_curves_are_named_for_their_settings_and_measured_in_cost():
    priced = check(sample_with({"cost_per_hour": 30}), four_served().plan.routes)
    runs = {"#1": replace(four_served(), curve=tuple(SLOW))}
    runs["#2"] = replace(runs["#1"], plan=priced, settings=Settings(cg=1))
    figure = curves_together(runs)
    assert [trace.name for trace in figure.data] == ["#1: Cg 2", "#2: Cg 1"]
    assert figure.layout.yaxis.title.text.startswith("Cost")


def test_a_route_has_its_matchs_colour_and_a_new_one_a_colour_of_its_own():
    first = four_served().plan
    other = check(first.problem, [Route(1, ("D",)), Route(2, ("A", "B")), Route(3, ("C",))])
    assert matched_colours(first, other, {2: 1, 3: 2}) == {1: route_colour(3), 2: route_colour(1), 3: route_colour(2)}
