"""Made-up results. The plans in tests/fixtures were saved from them, so add new ones rather than change these."""

from dataclasses import fields, replace
from pathlib import Path

import numpy as np

from crpso.model import Customer, Depot, Pin, Problem, Route, VehicleType, Yard, check
from crpso.solvers import CurvePoint, Particle, Result, Settings
from crpso.travel import GreatCircles, Matrices, Roads, StraightLines
from tests.samples import four_customers

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format_1"
FORMAT_2 = FORMAT_1.with_name("format_2")
BEST_ROUTES = (Route(1, ("A", "B"), "East"), Route(2, ("C", "D"), "West"))
CORNER = (5.01, 52.02)
AWKWARD_NAMES = (
    "=1+1", "+49 30 123", "-2+3", "@SUM(A1)", "{=1+1}", " =1+1", "<b>Bold</b> & Sons", "{{7*7}} ${1+1} {% x",
    "L'Atelier `n` \\ </script>", '*Star* :red[x] $5$ "高雄"', "<r>&</r>", "https://example.com", "007",
)  # fmt: skip


def result_of(problem, routes, **changes):
    return replace(Result(plan=check(problem, routes), settings=Settings(), seconds=0.5), **changes)


def four_served(**changes):
    return result_of(four_customers(), BEST_ROUTES, **changes)


def awkward(texts=AWKWARD_NAMES):
    """Each text as an id, a name, a column's heading and its value. The last stop is unserved, the yard overfull."""
    customers = [
        Customer(id=text, name=text, x=5, y=52.01 + i / 100, extra={texts[0]: text}) for i, text in enumerate(texts)
    ]
    problem = Problem(
        name=texts[0],
        coordinates="geographic",
        travel=GreatCircles(),
        depot=Depot(id="D", name=texts[0], x=5, y=52),
        customers=customers,
        yards=[Yard(id="Y", name=texts[0], x=5.1, y=52, slots=0)],
        fleet=[VehicleType(name=text, count=1, capacity=9) for text in texts],
        end="yard",
    )
    return result_of(problem, [Route(1, texts[:-1], "Y")], changes=texts)


def every_field():
    """No field of format 1 is at its default."""
    problem = Problem(
        name="Made-up night round",
        coordinates="geographic",
        travel=GreatCircles(speed=30, detour=1.4),
        depot=Depot(id="D", name="Hub", x=5.0, y=52.0, open=1260, close=1800, extra={"Dock": "4"}),
        customers=(
            Customer(
                id="007", name="=1+1", x=5.0, y=52.05, demand=2.5, volume=0.4, service=10,
                windows=((1290, 1320), (1380, 1410)), extra={"Address": "1 Made-up Lane", "Order": "0042"},
            ),
            Customer(
                id="B", name="Café 高雄", x=5.08, y=52.05, demand=4, volume=1, service=15,
                windows=((1455, np.inf),), extra={"Address": "2 Made-up Lane", "Order": "0043"},
            ),
            Customer(id="C", x=4.9, y=51.97, demand=5.5, service=5),
            Customer(id="E", name="Piano", x=4.95, y=52.02, demand=99),
        ),
        yards=(
            Yard(id="N", name="North", x=5.1, y=52.08, slots=2, open=1500, close=1700, extra={"Gate": "2"}),
            Yard(id="S", x=4.88, y=51.95, slots=1),
        ),
        fleet=(
            VehicleType(name="Van", count=2, capacity=10, volume=3, fixed_cost=12.5, max_shift=480, max_stops=5),
            VehicleType(name="Bike", count=1, capacity=6),
        ),
        end="yard",
        pins=(Pin(1, ("007", "B"), whole=True), Pin(3, ("C",))),
        notes=("This list is made up.",),
        departure="soonest",
    )  # fmt: skip
    settings = Settings(
        method="crpso", particles=7, iterations=9, cp=1.5, cg=2.5, inertia_start=0.8, inertia_end=0.3, seed=42,
        time_limit=60, threads=3, yard_rule="reference", pooling=False,
    )  # fmt: skip
    return Result(
        plan=check(problem, [Route(1, ("007", "B"), "N"), Route(3, ("C",), "S")], "reference"),
        settings=settings,
        seconds=1.25,
        curve=(CurvePoint(0, 7, 0.5, 70.5, np.inf, 2), CurvePoint(1, 14, 1.25, 48.25, 55.5, 1, 30.0)),
        stopped=True,
        lower_bound=30.0,
        optimal=True,
        particle=Particle(
            np.array([0.1, 0.2, 0.3, 0.4]), np.array([[5.0, 52.0], [5.1, 52.1], [4.9, 51.9]]), np.array([9.0, 8.0, 6.0])
        ),
        changes=("Moved C to vehicle 3.",),
    )


def full_day():
    """No later field is at its default. Van 1 makes two trips and has a break, and a carrier takes the last stop."""
    shop = {"x": 5.0, "y": 52.05, "extra": {"Address": "1 Made-up Lane", "Phone": "+31 20 555 0100"}}
    problem = Problem(
        name="Made-up full day",
        coordinates="geographic",
        travel=GreatCircles(),
        depot=Depot(id="D", name="Hub", x=5.0, y=52.0, open=420, close=1080),
        other_depots=(Depot(id="F", name="Cold store", x=5.2, y=52.0, open=450),),
        customers=(
            Customer(
                id="A1", name="Bakery", **shop, demand=300, volume=1.5, service=10, windows=((480, 600),),
                loads={"pallets": 2}, pickup=40, depot="F", ready=470, skills="Chilled", priority=1, penalty=90,
            ),
            Customer(id="A2", name="Bakery", **shop, demand=120, service=5, windows=((480, 600),)),
            Customer(
                id="B", name="Florist", x=5.1, y=52.09, demand=450, service=15, windows=((800, 805),), ready=600,
                loads={"pallets": 3}, extra={"Address": "2 Made-up Lane"},
            ),
            Customer(id="C", name="Garage", x=4.9, y=51.97, demand=80, service=5, extra={"Address": "3 Other Road"}),
            Customer(id="E", name="Far farm", x=6.0, y=52.5, demand=20, priority=-1, penalty=35),
        ),
        fleet=(
            VehicleType(
                name="Van", count=1, capacity=500, fixed_cost=50, loads={"pallets": 4}, driver="Driver One", depot="F",
                earliest_start=460, latest_end=1000, cost_per_km=0.5, cost_per_hour=20, max_distance=200,
                speed_factor=0.9, skills="chilled", max_trips=2, reload_minutes=20, break_minutes=30, break_from=690,
                break_until=780,
            ),
            VehicleType(name="Bike", count=1, capacity=100),
        ),
        end="depot",
        aim="vehicles",
        margin=10,
        units={"demand": "kg", "volume": "m³"},
    )  # fmt: skip
    return result_of(problem, [Route(1, ("A1", "A2", "B"), reloads=("B",)), Route(2, ("C",))])


def on_rounded_legs():
    return result_of(four_customers(travel=StraightLines("dimacs"), deliveries_first=True), BEST_ROUTES)


def on_own_matrices():
    """The way from A to B is 2 longer than the way back, and no road leads from C to A."""
    problem = four_customers()
    distance = problem.travel.table(problem.places, problem.places).distance
    distance[1, 2], distance[3, 1] = 7, np.inf
    return result_of(replace(problem, travel=Matrices(problem.places, distance, distance * 1.5)), BEST_ROUTES)


def on_roads():
    """Each leg is 2 km and 4 minutes, and the first one turns a corner."""
    problem = replace(every_field().plan.problem, pins=())
    places = problem.places
    kilometres = np.float32(2 - 2 * np.eye(len(places)))
    roads = Roads(places, kilometres, 2 * kilometres, [(place.x, place.y, 3) for place in places], fetched=1e9)
    roads.streets[0, 1] = np.array([(5.0, 52.0), CORNER, (5.0, 52.05)])
    return result_of(replace(problem, travel=roads), [Route(1, ("007", "B"), "N")])


def comparable(result):
    """Particles compare by identity, so theirs become lists."""
    particle = result.particle and [getattr(result.particle, field.name).tolist() for field in fields(Particle)]
    return replace(result, particle=particle)
