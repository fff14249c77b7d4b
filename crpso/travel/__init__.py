"""Sources of distances and durations, all behind `crpso.model.Travel`."""

from crpso.travel.estimates import GreatCircles, StraightLines
from crpso.travel.fetching import extended, on_roads, with_travel
from crpso.travel.matrices import Matrices
from crpso.travel.roads import Roads
from crpso.travel.saving import travel_from_dict, travel_to_dict

__all__ = [
    "GreatCircles", "Matrices", "Roads", "StraightLines", "extended", "on_roads", "travel_from_dict",
    "travel_to_dict", "with_travel",
]  # fmt: skip
