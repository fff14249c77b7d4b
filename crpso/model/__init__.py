"""Problems, plans, schedules and the one checker."""

from crpso.model.checker import check
from crpso.model.fleet import Pin, VehicleType
from crpso.model.places import Customer, Depot, Place, Window, Yard
from crpso.model.plan import Break, Plan, Reload, Route, Schedule, Trip, Unserved, Violation, Visit
from crpso.model.problem import Aim, Coordinates, End, Problem, YardRule
from crpso.model.travel import Legs, Travel

__all__ = [
    "Aim", "Break", "Coordinates", "Customer", "Depot", "End", "Legs", "Pin", "Place", "Plan", "Problem", "Reload",
    "Route", "Schedule", "Travel", "Trip", "Unserved", "VehicleType", "Violation", "Visit", "Window", "Yard",
    "YardRule", "check",
]  # fmt: skip
