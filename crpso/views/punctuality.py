"""How a stop's chance of being on time is coloured and worded, on the map and on the timeline alike."""

import math
from collections.abc import Mapping

from crpso.views.map_shapes import Band, Shading
from crpso.views.palette import ALERT, GOOD, SECOND

BANDS = {"95% or more": (0.95, GOOD), "80 to 95%": (0.8, SECOND), "under 80%": (0.0, ALERT)}


def band_of(chance: float) -> str:
    return next(name for name, (least, _) in BANDS.items() if chance >= least)


def chance_text(chance: float) -> str:
    """Rounded down, so that only a stop that was never late has 100%."""
    return f"on time {math.floor(100 * chance + 1e-9)}%"


def punctuality_shading(on_time: Mapping[str, float]) -> Shading:
    bands = [
        Band(name, colour, [stop for stop, chance in on_time.items() if band_of(chance) == name])
        for name, (_, colour) in BANDS.items()
    ]
    notes = {stop: f"{chance_text(chance).capitalize()} of days" for stop, chance in on_time.items()}
    return Shading("On time", bands, notes=notes)
