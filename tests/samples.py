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
