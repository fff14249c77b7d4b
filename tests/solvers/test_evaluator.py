"""The route evaluator gives the checker's answers, although the two share no code."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso import Route, Settings, solve
from crpso.model.rules import keeps_rules
from crpso.model.schedule import schedule
from crpso.solvers.insertion_prices import priced_insertions
from tests.strategies import DAY_RULES, problems


def by_the_checker(problem, route, stop, position):
    """The least that the stop adds at this position, with or without reloads beside it; None if nothing fits."""
    stops, following = (*route.stops[:position], stop, *route.stops[position:]), route.stops[position : position + 1]
    costs = []
    for before, after in product([False, True], repeat=2):
        reloads = {*route.reloads} - {*following} | {*[stop] * before, *following * after}
        longer = schedule(problem, Route(route.vehicle, stops, route.yard, tuple(reloads)))
        if keeps_rules(problem, longer):
            costs.append(longer.cost - (schedule(problem, route).cost if route.stops else 0.0))
    return min(costs, default=None)


def compare(problem, pick):
    problem = replace(problem, aim="cost", margin=0, yards=[replace(yard, slots=9) for yard in problem.yards[:1]])
    customer = problem.customers[pick % len(problem.customers)]
    others = replace(problem, customers=[stop for stop in problem.customers if stop is not customer])
    planned = {r.vehicle: r for r in solve(others, Settings(particles=1, iterations=1, threads=1)).plan.routes}
    yard = problem.yards[0].id if problem.end == "yard" else None
    routes = [planned.get(number, Route(number, (), yard)) for number in range(1, len(problem.vehicles) + 1)]
    answers = priced_insertions(problem, customer, routes, routes)
    for route in routes:
        costs = {at: by_the_checker(problem, route, customer.id, at) for at in range(len(route.stops) + 1)}
        expected = {at: cost for at, cost in costs.items() if cost is not None}
        assert {price.position: price.added for price in answers[route.vehicle]} == pytest.approx(expected, abs=1e-3)


@settings(max_examples=250)
@given(problems(min_customers=4, max_customers=12, day=0.35), st.integers(0, 99))
def test_each_insertion_costs_what_the_checker_says_under_mixed_rules(problem, pick):
    compare(problem, pick)


@pytest.mark.parametrize("rule", DAY_RULES)
@settings(max_examples=12)
@given(data=st.data())
def test_each_insertion_costs_what_the_checker_says_under_one_rule(rule, data):
    compare(data.draw(problems(min_customers=4, max_customers=10, **{rule: True})), data.draw(st.integers(0, 99)))
