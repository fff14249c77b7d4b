"""The places that the road network cannot be trusted for."""

from typing import Literal, NamedTuple

import numpy as np

from crpso.model import Place, Problem
from crpso.travel.matrices import name_some
from crpso.travel.roads import OFF_THE_MAP_METRES, Roads

FAR_METRES = 200
MOST_IN_A_NOTE = 20

Fault = Literal["off the map", "no way there", "no way on", "far from a road"]

_SENTENCES: dict[Fault, str] = {
    "off the map": f"the server's map has no road within {OFF_THE_MAP_METRES // 1000} km of {{}}, "
    "so no vehicle goes there. Check the position, or use a larger map.",
    "no way there": "no road leads from the depot to {}. Check the position, or move it to a through street.",
    "no way on": "no road leads from {} to where routes end. Check the position, or move it to a through street.",
    "far from a road": f"the vehicle stops more than {FAR_METRES} m from {{}}, on the nearest connected road. "
    "That last stretch is not counted. Check the position.",
}


class Doubt(NamedTuple):
    place: Place
    fault: Fault
    metres_off: float


def road_doubts(problem: Problem) -> list[Doubt]:
    """The gravest fault of each doubtful place."""
    roads, places = problem.travel, problem.places
    if not isinstance(roads, Roads) or roads.gap(places):
        return []
    reached = leaves = np.ones(len(places), dtype=bool)
    if problem.depot:
        reached = np.isfinite(roads.table([problem.depot], places).distance[0])
        if ends := {"yard": problem.yards, "depot": (problem.depot,), "open": ()}[problem.end]:
            leaves = np.isfinite(roads.table(places, ends).distance.min(axis=1))
    doubts = []
    for place, metres, there, onward in zip(places, roads.metres_off(places).tolist(), reached, leaves, strict=True):
        faults: dict[Fault, bool] = {
            "off the map": metres > OFF_THE_MAP_METRES,
            "no way there": not there,
            "no way on": not onward and place.kind != "yard",
            "far from a road": metres > FAR_METRES,
        }
        doubts += [Doubt(place, fault, metres) for fault, holds in faults.items() if holds][:1]
    return doubts


def road_notes(problem: Problem) -> list[str]:
    doubts = road_doubts(problem)
    return [
        sentence.format(name_some(places, MOST_IN_A_NOTE))
        for fault, sentence in _SENTENCES.items()
        if (places := [doubt.place for doubt in doubts if doubt.fault == fault])
    ]
