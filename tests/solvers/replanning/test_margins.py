from crpso.model import VehicleType
from crpso.solvers.replanning import find_margin, simulate_delays
from tests.samples import scattered
from tests.solvers.replanning.results import BEST, QUICK, given_routes, rules, solved


def test_the_margin_on_offer_leaves_a_fifth_of_the_late_stops_and_drops_nobody():
    before = solved(scattered(30, yards=(), end="open", fleet=(VehicleType(count=15, capacity=200),)))
    late = simulate_delays(before.plan, 0.2).late_stops
    result, delays = find_margin(before, 0.2, QUICK)
    assert delays == simulate_delays(result.plan, 0.2)
    assert delays.late_stops <= late / 5 < late
    assert (result.plan.served, rules(result)) == (before.plan.served, [])
    assert result.changes == (f"Solved again with a margin of {result.plan.problem.margin:g} minutes.",)


def test_a_plan_that_is_never_late_is_offered_no_margin():
    assert find_margin(given_routes(BEST[1:]), 0.2, QUICK) is None
