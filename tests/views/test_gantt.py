from dataclasses import replace

import pytest

from crpso.model import Route, check
from crpso.views.gantt import gantt
from tests.samples import four_customers
from tests.solvers.replanning.results import BEST


def spans(figure, kind, row):
    bars = next(trace for trace in figure.data if trace.type == "bar" and trace.name == kind)
    return [(start, start + length) for y, start, length in zip(bars.y, bars.base, bars.x, strict=True) if y == row]


def test_driving_waiting_and_service_fill_the_shift():
    figure = gantt(check(four_customers(), BEST))
    assert spans(figure, "Driving", 0) == [(15, 20), (21, 26), (31, 36)]
    assert spans(figure, "Waiting", 0) == [(26, 30)]
    assert spans(figure, "Service", 0) == [(20, 21), (30, 31)]


def test_the_highlighted_vehicle_shows_each_stop_against_its_windows():
    figure = gantt(check(four_customers(), [BEST[1], Route(3, ("B", "A"), "East")]), highlight=3)
    assert figure.layout.yaxis.ticktext == ("<b>Vehicle 3</b>", "B", "A", "East", "Vehicle 2")
    assert spans(figure, "Window", 2) == [(10, 20)]
    assert spans(figure, "Late", 2) == [(36, 37)]


def test_a_large_plan_is_cut_short_but_keeps_the_highlighted_vehicle():
    figure = gantt(check(four_customers(), BEST), highlight=2, most_stops=3)
    assert figure.layout.meta == 1
    assert figure.layout.yaxis.ticktext[0] == "<b>Vehicle 2</b>"


@pytest.mark.parametrize(("opens", "first_tick"), [(480, "08:00"), (1500, "01:00 +1")])
def test_geographic_data_gets_a_clock(opens, first_tick):
    problem = four_customers(coordinates="geographic")
    problem = replace(problem, depot=replace(problem.depot, open=opens))
    assert gantt(check(problem, BEST[1:])).layout.xaxis.ticktext[0] == first_tick


def test_a_plan_without_routes_has_no_bars():
    assert gantt(check(four_customers(), [])).data == ()
