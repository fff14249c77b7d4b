from dataclasses import replace

import pytest

from crpso.model import Route, check
from crpso.views.gantt import gantt
from crpso.views.map_shapes import Hint
from tests.exports.samples import full_day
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
    assert figure.layout.meta["vehicles"] == 1
    assert figure.layout.yaxis.ticktext[0] == "<b>Vehicle 2</b>"


@pytest.mark.parametrize(("opens", "first_tick"), [(480, "08:00"), (1500, "01:00 +1")])
def test_geographic_data_gets_a_clock(opens, first_tick):
    problem = four_customers(coordinates="geographic")
    problem = replace(problem, depot=replace(problem.depot, open=opens))
    assert gantt(check(problem, BEST[1:])).layout.xaxis.ticktext[0] == first_tick


def test_a_plan_without_routes_has_no_bars():
    assert gantt(check(four_customers(), [])).data == ()


def notes(figure):
    return [note.text for note in figure.layout.annotations]


def test_a_full_day_shows_its_reload_its_break_its_long_wait_and_one_row_for_each_call():
    plan = full_day().plan
    figure, van = gantt(plan, highlight=1), plan.schedules[0]
    assert figure.layout.yaxis.ticktext[1:4] == ("2 orders: Bakery", "Reload at Cold store", "Florist")
    assert spans(figure, "Reload", 0) == spans(figure, "Reload", 2) == [pytest.approx(van.trips[1].reload[2:])]
    assert spans(figure, "Break", 0) == spans(figure, "Break", 3) == [(690, 720)]
    assert spans(figure, "Long wait", 3) == [pytest.approx((van.visits[2].arrival, 800))]
    assert notes(figure)[1:3] == ["10 min to spare", "5 min to spare"]


def test_chances_colour_the_stops_and_hints_stand_beside_their_vehicles():
    plan = check(four_customers(), BEST)
    figure = gantt(plan, 1, on_time={"A": 0.5, "B": 0.999, "C": 0.9, "D": 1.0})
    assert (spans(figure, "On time under 80%", 0), spans(figure, "On time 95% or more", 0)) == ([(20, 21)], [(30, 31)])
    assert notes(figure) == ["worst stop 50%", "on time 50%", "on time 99%", "worst stop 90%"]
    hints = [Hint(2, True, "+1.00"), Hint(1, False, "capacities")]
    assert notes(gantt(plan, hints=hints)) == ["✕ capacities", "<b>1.</b> +1.00"]
