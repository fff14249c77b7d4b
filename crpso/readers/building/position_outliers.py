"""Positions that are probably wrong: a failed geocode, a swapped pair, a point far from the rest."""

import numpy as np

from crpso.model import Place, Problem
from crpso.readers.report import listed, quoted
from crpso.travel import GreatCircles

_FAR_KM = 40.0
_TIMES_THE_USUAL = 8


def position_outliers(problem: Problem) -> list[str]:
    if not problem.geographic:
        return []
    nowhere = [place for place in problem.places if place.x == place.y == 0]
    notes = [f"At 0, 0, where a failed geocode lands: {_named(nowhere)}. Correct or remove."] if nowhere else []
    places = [place for place in problem.places if place.x or place.y]
    crowd = [place for place in places if place.kind == "customer"]
    if len(places) < 2 or not crowd:
        return notes
    crowd = crowd if len(crowd) > 2 else places if len(places) > 2 else crowd[:1]
    # The median member, rather than a median position, stays sensible across the date line.
    middle = sorted(crowd, key=lambda place: place.x)[len(crowd) // 2]
    centre = Place(id="centre", x=middle.x, y=float(np.median([place.y for place in crowd])))
    usual, outer = np.quantile(_kilometres(centre, crowd), [0.5, 0.8], method="lower")
    limit = max(_FAR_KM, _TIMES_THE_USUAL * usual)

    swapped, flipped, far = [], [], []
    for place, distance in zip(places, _kilometres(centre, places), strict=True):
        if distance <= limit:
            continue
        if abs(place.x) <= 90 and _kilometres(centre, [Place(id="swapped", x=place.y, y=place.x)])[0] <= limit:
            swapped.append(place)
        elif min(_kilometres(centre, [Place(id="signs", x=place.x * s, y=-place.y * s) for s in (1, -1)])) <= limit:
            flipped.append(place)
        elif distance > min(_TIMES_THE_USUAL / 2 * outer, 25 * limit):  # a second town is no mistake
            far.append(f"{_named([place])} ({distance:,.0f} km)")
    if swapped:
        notes.append(f"Latitude and longitude look swapped for {_named(swapped)}, far from the rest.")
    if flipped:
        notes.append(f"A minus sign looks wrong in the position of {_named(flipped)}, far from the rest.")
    if far:
        notes.append(f"Far from the rest: {listed(far)}. Check the position.")
    if abs(centre.y) > 72 and abs(centre.x) < 72:
        notes.append("The stops lie near a pole. Latitude and longitude may be swapped (--swap).")
    return notes


def _kilometres(centre: Place, places: list[Place]) -> np.ndarray:
    return GreatCircles(detour=1).table([centre], places).distance[0]


def _named(places: list[Place]) -> str:
    return listed([("" if p.kind == "customer" else f"the {p.kind} ") + quoted(p.label) for p in places])
