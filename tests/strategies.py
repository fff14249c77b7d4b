"""Random tiny problems in which the rules really bind."""

import math

import numpy as np
from hypothesis import strategies as st

from crpso.model import Customer, Depot, Problem, Route, VehicleType, Yard
from crpso.travel import Matrices, StraightLines

RULES = (
    "windows", "second_windows", "mixed_fleet", "volume", "fixed_cost", "max_shift", "max_stops", "hours",
    "matrices", "unreachable", "twins",
)  # fmt: skip
ENDS = ("yard", "yard", "open", "depot")


@st.composite
def problems(draw, max_customers=6, min_customers=1, ends=ENDS, **rules):
    """Each of `RULES` is on in about half of the problems, unless it is given as True or False.

    `matrices` are asymmetric and break the triangle inequality; `unreachable` legs need them.
    `twins` are customers at one spot with no demand and no service, which tempt a model into empty cycles.
    """
    assert set(rules) <= set(RULES), f"unknown rules: {set(rules) - set(RULES)}"
    seed = draw(st.integers(0, 2**32 - 1))
    # Hypothesis favours small values, which would make most problems trivial, so a seed picks all else.
    random = np.random.default_rng([seed, 1])
    size = int(max(random.integers(min_customers, max_customers + 1, 2)))
    return random_problem(seed, size, ends[random.integers(len(ends))], **rules)


def random_problem(seed, size, end, **rules):
    """The same seed gives the same problem. Half have whole numbers, so that ties and exact fits occur."""
    random = np.random.default_rng(seed)
    on = {rule: rules.get(rule, coin) for rule, coin in zip(RULES, random.random(len(RULES)) < 0.5, strict=True)}
    on["windows"] = rules.get("windows", random.random() < 0.5 or on["windows"] or on["second_windows"])
    digits = 0 if random.random() < 0.5 else 3

    def number(low, high):
        return round(float(random.uniform(low, high)), digits)

    def maybe(rule, value, otherwise, chance=0.75):
        return value if random.random() < chance and on[rule] else otherwise

    def windows():
        opens = number(0, 60)
        first = (opens, opens + maybe("windows", number(0, 25), number(0, 2), 0.8))
        reopens = first[1] + number(0, 50)
        both = maybe("second_windows", (first, (reopens, reopens + number(0, 25))), (first,))
        return maybe("windows", both, (), 0.85)

    def spot():
        return {"x": number(0, 20), "y": number(0, 20)}

    def hours():
        opens = maybe("hours", number(0, 80), 0.0, 0.5)
        return {"open": opens, "close": maybe("hours", max(opens, 30) + number(0, 60), math.inf)}

    shared = spot()
    customers = [
        Customer(id=f"c{i}", **shared, windows=maybe("windows", windows(), (), 0.3))
        if on["twins"] and i < 3 and i < size - 1
        else Customer(
            id=f"c{i}",
            **spot(),
            demand=number(0, 9),
            volume=maybe("volume", number(1, 6), 0.0, 1),
            service=number(0, 6),
            windows=windows(),
        )
        for i in range(size)
    ]
    kinds = int(random.integers(2, 4)) if on["mixed_fleet"] else 1
    fleet = [
        VehicleType(
            name=f"type {k}",
            count=int(random.integers(k == 0, max(2, size // 2 + 2 - kinds) + 1)),
            capacity=number(7, 25),
            volume=maybe("volume", number(4, 10), math.inf),
            fixed_cost=maybe("fixed_cost", number(1, 30), 0.0),
            max_shift=maybe("max_shift", number(25, 75), math.inf),
            max_stops=maybe("max_stops", int(random.integers(1, 4)), None),
        )
        for k in range(kinds)
    ]
    yards = [
        Yard(id=f"y{i}", **spot(), slots=int(random.choice([1, 1, 2] if i == 0 else [0, 1, 1, 2])), **hours())
        for i in range(random.integers(1, max(3, size // 2) + 1) if end == "yard" else 0)
    ]
    opens = maybe("hours", number(0, 15), 0.0)
    depot = Depot(id="depot", **spot(), open=opens, close=maybe("hours", opens + number(45, 110), math.inf))
    places = [depot, *customers, *yards]
    travel = _matrices(random, places, digits, on["unreachable"]) if on["matrices"] else StraightLines()
    return Problem(
        name=f"random_problem({seed}, {size}, {end!r}, **{rules})",
        coordinates="planar",
        travel=travel,
        depot=depot,
        customers=customers,
        yards=yards,
        fleet=fleet,
        end=end,
    )


def _matrices(random, places, digits, unreachable):
    straight = StraightLines().table(places, places).distance
    distance = (straight * random.uniform(0.2, 2.0, straight.shape)).round(digits)
    duration = (straight * random.uniform(0.2, 2.0, straight.shape)).round(digits)
    if unreachable:
        no_road = (random.random(straight.shape) < 0.2) & ~np.eye(len(places), dtype=bool)
        distance[no_road] = duration[no_road] = math.inf
    return Matrices(places, distance, duration)


@st.composite
def routes(draw, problem):
    """One route of the problem, which may break any rule."""
    ids = draw(st.permutations([customer.id for customer in problem.customers]))
    stops = ids[: draw(st.integers(1, len(ids)))]
    yard = draw(st.sampled_from(problem.yards)).id if problem.end == "yard" else None
    return Route(draw(st.integers(1, len(problem.vehicles))), stops, yard)
