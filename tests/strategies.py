"""Random tiny problems in which the rules really bind."""

import math
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from crpso.model import Customer, Depot, Problem, Route, VehicleType, Yard
from crpso.travel import Matrices, StraightLines

RULES = (
    "windows", "second_windows", "mixed_fleet", "volume", "fixed_cost", "max_shift", "max_stops", "hours",
    "matrices", "unreachable", "twins",
)  # fmt: skip
# Named as in crpso/model/rules.
DAY_RULES = (
    "distance_rates", "hourly_rates", "fewest_vehicles", "margin", "depots", "goods_at_depot", "working_hours",
    "breaks", "trips", "ready_times", "pickups", "deliveries_first", "skills", "priorities", "penalties",
    "further_loads", "max_distance", "speeds",
)  # fmt: skip
ENDS = ("yard", "yard", "open", "depot")


@st.composite
def problems(draw, max_customers=6, min_customers=1, ends=ENDS, **rules):
    """Each of `RULES` is on in about half of the problems, unless it is given as True or False.

    Each of `DAY_RULES` is off unless it is given as True. With `day`, such as 0.3, that share of the problems has it.
    `matrices` are asymmetric and break the triangle inequality; `unreachable` legs need them.
    `twins` are customers at one spot with no demand and no service, which tempt a model into empty cycles.
    """
    seed = draw(st.integers(0, 2**32 - 1))
    # Hypothesis favours small values, which would make most problems trivial, so a seed picks all else.
    random = np.random.default_rng([seed, 1])
    size = int(max(random.integers(min_customers, max_customers + 1, 2)))
    return random_problem(seed, size, ends[random.integers(len(ends))], **rules)


def random_problem(seed, size, end, **rules):
    """The same seed gives the same problem. Half have whole numbers, so that ties and exact fits occur."""
    assert not (unknown := set(rules) - {*RULES, *DAY_RULES, "day"}), f"unknown rules: {unknown}"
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
    problem = Problem(
        name=f"random_problem({seed}, {size}, {end!r}, **{rules})",
        coordinates="planar",
        travel=StraightLines(),
        depot=depot,
        customers=customers,
        yards=yards,
        fleet=fleet,
        end=end,
    )
    problem = _with_day_rules(problem, np.random.default_rng([seed, 2]), digits, rules)
    if on["matrices"]:
        problem = replace(problem, travel=_matrices(random, problem.places, digits, on["unreachable"]))
    return problem


def _with_day_rules(problem, random, digits, rules):
    """A rule that is off draws its numbers too, so that it is all that differs between two problems of one seed."""
    coins = random.random(len(DAY_RULES)) < rules.get("day", 0)
    on = {rule: rules.get(rule, coin) for rule, coin in zip(DAY_RULES, coins.tolist(), strict=True)}
    on["depots"] = rules.get("depots", on["depots"] or on["goods_at_depot"])
    on["pickups"] = rules.get("pickups", on["pickups"] or on["deliveries_first"])
    if not any(on.values()):
        return problem

    def number(low, high):
        return round(float(random.uniform(low, high)), digits)

    def one_of(*values):
        return values[random.integers(len(values))]

    def maybe(rule, chance=0.75, **values):
        return values if random.random() < chance and on[rule] else {}

    opens = one_of(0.0, number(0, 25))
    second = Depot(id="second", x=number(0, 20), y=number(0, 20), open=opens, close=one_of(math.inf, opens + 70))
    depots = ["depot", "second" if on["depots"] else "depot"]

    def stop(customer):
        pickup = maybe("pickups", 0.45, pickup=number(1, 12))
        if pickup and on["deliveries_first"]:
            pickup |= {"demand": 0.0, "volume": 0.0}
        return replace(
            customer,
            **pickup,
            **maybe("goods_at_depot", 0.4, depot=one_of(*depots)),
            **maybe("ready_times", 0.5, ready=number(0, 50)),
            **maybe("skills", 0.4, skills=one_of({"chilled"}, {"chilled"}, {"crane"}, {"chilled", "crane"})),
            **maybe("priorities", priority=one_of(-1.0, 1.0, 2.0)),
            **maybe("penalties", 0.5, penalty=number(0, 40)),
            **maybe("further_loads", loads={"pallets": number(1, 5), "crates": number(0, 5)}),
        )

    def vehicle(kind, index):
        starts, rests = number(0, 35), number(10, 45)
        return replace(
            kind,
            **maybe("distance_rates", 0.9, cost_per_km=one_of(0.0, 0.5, 2.0, number(1, 3), number(1, 3))),
            **maybe("hourly_rates", 0.9, cost_per_hour=number(10, 150)),
            **maybe("depots", 0.85 if index % 2 else 0.2, depot="second"),
            **maybe("working_hours", earliest_start=starts),
            **maybe("working_hours", latest_end=max(starts, rests) + number(10, 60)),
            **maybe(
                "breaks",
                0.9,
                break_minutes=number(5, 25),
                break_from=rests,
                break_until=max(starts, rests) + number(0, 12),
            ),
            **maybe(
                "trips",
                0.9,
                max_trips=one_of(2, 2, 3),
                reload_minutes=one_of(0.0, number(0, 8)),
                capacity=number(6, 13),
            ),
            **maybe("skills", 0.85, skills=one_of({"chilled"}, {"crane"}, {"chilled", "crane"})),
            **maybe("further_loads", 0.9, loads=one_of({"pallets": number(4, 9)}, {"pallets": 7, "crates": 5})),
            **maybe("max_distance", max_distance=number(15, 50)),
            **maybe("speeds", 0.9, speed_factor=one_of(0.4, 0.5, 0.8, 2.0)),
        )

    fleet = list(problem.fleet)
    if on["depots"] and len(fleet) == 1:
        fleet.append(replace(fleet[0], name="type 1", count=1))
    return replace(
        problem,
        customers=[stop(customer) for customer in problem.customers],
        **maybe("margin", 1, margin=number(2, 12)),
        fleet=[vehicle(kind, index) for index, kind in enumerate(fleet)],
        other_depots=[second] if on["depots"] else [],
        aim="vehicles" if on["fewest_vehicles"] else "cost",
        deliveries_first=on["deliveries_first"],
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
    reloads = draw(st.sets(st.sampled_from(stops))) if any(kind.max_trips > 1 for kind in problem.fleet) else ()
    return Route(draw(st.integers(1, len(problem.vehicles))), stops, yard, reloads)
