"""Sources of distances and durations, all behind `crpso.model.Travel`."""

from crpso.travel.estimates import GreatCircles, StraightLines

__all__ = ["GreatCircles", "StraightLines"]
