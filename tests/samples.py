"""Made-up problems for tests."""

from dataclasses import replace

import numpy as np

from crpso.model import Customer, Depot, Problem, VehicleType, Yard
from crpso.travel import StraightLines


def four_customers(**changes):
    """Small enough to check on paper: two arms of 3-4-5 triangles, each with a yard 5 beyond its tip.

    The best plan is A, B, East and C, D, West: 30 in all.
    """
    problem = Problem(
        name="four customers",
        coordinates="planar",
        travel=StraightLines(),
        depot=Depot(id="depot", x=0, y=0),
        customers=(
            Customer(id="A", x=3, y=4, demand=4, service=1, windows=((10, 20),)),
            Customer(id="B", x=6, y=8, demand=5, service=1, windows=((30, 40),)),
            Customer(id="C", x=-3, y=4, demand=4, service=1),
            Customer(id="D", x=-6, y=8, demand=5, service=1),
        ),
        yards=(Yard(id="East", x=9, y=12, slots=1), Yard(id="West", x=-9, y=12, slots=1)),
        fleet=(VehicleType(count=3, capacity=10),),
        end="yard",
    )
    return replace(problem, **changes)


def sample_with(vehicle=None, **changes):
    """The four customers, with changes to the vehicle type, to customers by id, and to the problem."""
    customers = [replace(stop, **changes.pop(stop.id, {})) for stop in four_customers().customers]
    fleet = [VehicleType(**{"count": 3, "capacity": 10} | (vehicle or {}))]
    return four_customers(customers=customers, fleet=fleet, **changes)


def scattered(customers=40, seed=0, **changes):
    """Random customers with windows in a 100 × 100 square, and enough vehicles and slots for all."""
    random = np.random.default_rng(seed)
    opens = random.uniform(70, 400, customers)
    problem = Problem(
        name=f"{customers} scattered customers",
        coordinates="planar",
        travel=StraightLines(),
        depot=Depot(id="depot", x=50, y=50),
        customers=tuple(
            Customer(id=f"c{i}", x=x, y=y, demand=float(random.integers(1, 30)), service=10, windows=((at, at + 90),))
            for i, ((x, y), at) in enumerate(
                zip(random.uniform(0, 100, (customers, 2)).tolist(), opens.tolist(), strict=True)
            )
        ),
        yards=tuple(
            Yard(id=f"y{i}", x=x, y=y, slots=3)
            for i, (x, y) in enumerate(random.uniform(0, 100, (max(2, customers // 9), 2)).tolist())
        ),
        fleet=(VehicleType(count=max(3, customers // 4), capacity=200),),
        end="yard",
    )
    return replace(problem, **changes)


def full_day(customers=200, seed=0):
    """Scattered customers under every rule of a day at once, with enough vehicles for all."""
    plain, random = scattered(customers, seed), np.random.default_rng([seed, 2])

    def sometimes(share, value, otherwise):
        return value if random.random() < share else otherwise

    stops = [
        replace(
            stop,
            volume=stop.demand / 20,
            loads={"pallets": sometimes(0.3, 1, 0)},
            pickup=sometimes(0.2, 10, 0),
            windows=sometimes(0.2, (*stop.windows, (520, 580)), stop.windows),
            depot=sometimes(0.2, "west" if stop.x < 40 else "depot", None),
            ready=sometimes(0.1, stop.windows[0].open - 70, None),
            skills=sometimes(0.2, {"chilled"}, ()),
            priority=sometimes(0.2, 1, 0),
            penalty=sometimes(0.1, 30, None),
        )
        for stop in plain.customers
    ]
    van = VehicleType(
        count=max(2, customers // 20), capacity=120, volume=7, loads={"pallets": 4}, fixed_cost=40, cost_per_hour=12,
        max_shift=480, max_stops=30, max_distance=400, latest_end=720, max_trips=3, reload_minutes=15,
        break_minutes=30, break_from=240, break_until=330,
    )  # fmt: skip
    chilled = replace(van, skills={"chilled"}, cost_per_km=1.3, speed_factor=0.9, earliest_start=10)
    fleet = [replace(kind, depot=depot) for depot in ("depot", "west") for kind in (van, chilled)]
    return replace(plain, customers=stops, other_depots=[Depot(id="west", x=15, y=50)], fleet=fleet, margin=5)
