"""Sources of distances and durations, all behind `crpso.model.Travel`."""

from crpso.travel.estimates import GreatCircles, StraightLines
from crpso.travel.matrices import Matrices
from crpso.travel.saving import travel_from_dict, travel_to_dict

__all__ = ["GreatCircles", "Matrices", "StraightLines", "travel_from_dict", "travel_to_dict"]
