"""A made-up problem of the size of the paper's Figure 2, and a particle whose decoding has something to show."""

import numpy as np

from crpso.model import Customer, Depot, Problem, VehicleType, Window, Yard
from crpso.solvers import Particle
from crpso.travel import StraightLines

# Name, x, y, load, window, priority. Most windows are wide, so that moving a reference point changes the plan.
_CUSTOMERS = (
    ("A", 22, 16, 10, (100, 300), 0.12),
    ("B", 10, 38, 15, (60, 250), 0.47),
    ("C", 34, 56, 10, (0, 400), 0.25),
    ("D", 44, 30, 15, (0, 200), 0.68),
    ("E", 60, 20, 5, (0, 120), 0.91),
    ("F", 88, 12, 10, (0, 60), 0.33),
    ("G", 86, 42, 15, (0, 400), 0.56),
    ("H", 68, 58, 10, (0, 400), 0.79),
)


def small_problem() -> Problem:
    return Problem(
        name="Eight customers (made up)",
        coordinates="planar",
        travel=StraightLines(),
        depot=Depot(id="Depot", x=50, y=0),
        customers=tuple(
            Customer(id=name, x=x, y=y, demand=load, service=10, windows=(Window(*window),))
            for name, x, y, load, window, _ in _CUSTOMERS
        ),
        yards=(
            Yard(id="West", x=0, y=22, slots=1),
            Yard(id="North", x=52, y=70, slots=1),
            Yard(id="East", x=100, y=30, slots=1),
        ),
        fleet=(VehicleType(count=2, capacity=70),),
        end="yard",
    )


def small_particle() -> Particle:
    priorities = np.array([customer[-1] for customer in _CUSTOMERS])
    return Particle(priorities, np.array([[26.0, 34.0], [76.0, 32.0]]), np.array([45.0, 70.0]))
