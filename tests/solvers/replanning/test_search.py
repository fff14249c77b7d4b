import pytest
from hypothesis import given

from crpso.errors import InputError
from crpso.model import Route
from crpso.solvers import Settings, solve
from crpso.solvers.replanning import keep_searching, move_stop, with_pins
from crpso.solvers.replanning.search import is_better, usual_effort
from tests.samples import sample_with, scattered
from tests.solvers.replanning.results import BEST, QUICK, given_routes, rules, solved
from tests.strategies import problems


def test_searching_on_mends_a_broken_plan_and_keeps_its_numbers():
    broken = move_stop(given_routes([Route(3, ("A", "B"), "East"), BEST[1]]), "C", 3)
    mended = keep_searching(broken, QUICK)
    assert mended.plan.routes == (BEST[1], Route(3, ("A", "B"), "East"))
    assert mended.changes == (*broken.changes, "Searched again.")


def test_the_rest_improves_around_the_pins():
    rough = solve(scattered(), Settings(method="pso", particles=2, iterations=1, threads=1))
    whole, other = rough.plan.routes[:2]
    better = keep_searching(with_pins(rough, routes=[whole.vehicle], stops=other.stops[:2]), QUICK)
    stops = {route.vehicle: route.stops for route in better.plan.routes}
    assert stops[whole.vehicle] == whole.stops
    assert set(other.stops[:2]) <= set(stops[other.vehicle])
    assert better.plan.distance < rough.plan.distance


def test_a_pinned_route_that_breaks_a_rule_is_named():
    with pytest.raises(InputError, match=r"Vehicle 1 carries 13.*unpin"):
        keep_searching(with_pins(move_stop(given_routes(), "C", 1), routes=[1]), QUICK)


def test_a_pinned_route_is_refused_for_any_rule_that_no_yard_mends():
    too_far = with_pins(given_routes(BEST, sample_with({"max_distance": 12})), routes=[1])
    with pytest.raises(InputError, match=r"above its range.*unpin"):
        keep_searching(too_far, QUICK)
    crossed = [Route(1, ("A", "B"), "West"), Route(2, ("C", "D"), "East")]
    assert (
        keep_searching(
            with_pins(given_routes(crossed, sample_with({"max_distance": 16})), routes=[1]), QUICK
        ).plan.routes
        == BEST
    )


def test_each_further_search_has_a_new_seed():
    result, seeds = given_routes(), {QUICK.seed}
    for _ in range(3):
        result = keep_searching(result, Settings(particles=1, iterations=1, seed=usual_effort(result).seed))
        seeds.add(result.settings.seed)
    assert len(seeds) == 4


@given(problems(day=0.3))
def test_a_sound_plan_never_gets_worse(problem):
    before = solved(problem)
    before = with_pins(before, stops=[route.stops[0] for route in before.plan.routes[:1]])
    after = keep_searching(before, QUICK)
    assert rules(after) == []
    assert not is_better(before.plan, after.plan)
