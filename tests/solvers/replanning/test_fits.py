import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.solvers.replanning import move_stop, with_pins
from crpso.solvers.replanning.fits import fits
from tests.samples import sample_with
from tests.solvers.replanning.results import BEST, given_routes, rules, solved
from tests.strategies import problems


def test_each_vehicle_says_what_it_would_add_or_what_is_in_the_way():
    found = [(fit.vehicle, fit.added and fit.added.cost, fit.obstacle) for fit in fits(given_routes().plan, "C")]
    assert found == [(2, 0, ""), (1, None, "capacities"), (3, None, "yard slots")]
    roomy = given_routes(BEST, sample_with({"capacity": 20}))
    assert [fit.added.cost for fit in fits(roomy.plan, "C")[:2]] == pytest.approx([0, 6])
    assert fits(with_pins(roomy, routes=[1]).plan, "C")[1].obstacle == "a pinned route"


@given(problems(ends=("open", "depot"), min_customers=3, day=0.3, matrices=False), st.randoms(use_true_random=False))
def test_what_is_promised_is_what_the_move_then_does(problem, random):
    before, stop = solved(problem), random.choice(problem.customers).id
    found = fits(before.plan, stop)
    assert {route.vehicle for route in before.plan.routes} <= {fit.vehicle for fit in found}
    for fit in found:
        after = move_stop(before, stop, fit.vehicle)
        assert (fit.added is None) == any(broken.vehicle == fit.vehicle for broken in after.plan.violations)
        if fit.added and not rules(after):
            assert after.plan.cost - before.plan.cost == pytest.approx(fit.added.cost, abs=1e-4)
    additions = [fit.added for fit in found if fit.added]
    assert additions == sorted(additions) == [fit.added for fit in found[: len(additions)]]
