"""Problems, plans, schedules and the one checker."""

from crpso.model.checker import check
from crpso.model.fleet import Pin, VehicleType
from crpso.model.places import Customer, Depot, Place, Window, Yard
from crpso.model.plan import Plan, Route, Schedule, Unserved, Violation, Visit
from crpso.model.problem import Coordinates, End, Problem, YardRule
from crpso.model.travel import Legs, Travel

__all__ = [
    "Coordinates", "Customer", "Depot", "End", "Legs", "Pin", "Place", "Plan", "Problem", "Route", "Schedule",
    "Travel", "Unserved", "VehicleType", "Violation", "Visit", "Window", "Yard", "YardRule", "check",
]  # fmt: skip
