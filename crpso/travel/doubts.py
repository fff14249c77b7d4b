"""The places that the road network cannot be trusted for."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from crpso.model import Place, Problem
from crpso.travel.matrices import name_some
from crpso.travel.roads import OFF_THE_MAP_METRES, Roads

FAR_METRES = 200
MOST_IN_A_NOTE = 20
SAMPLE_PLACES = 20

Fault = Literal["cut off", "off the map", "no road to it", "no road onward", "far from a road"]

_SENTENCES: dict[Fault, str] = {
    "cut off": "{} is on a street that is cut off from most of the other places. Move it to a through street.",
    "off the map": f"the server's map has no road within {OFF_THE_MAP_METRES // 1000} km of {{}}, "
    "so no vehicle goes there. Check the position, or use a larger map.",
    "no road to it": "no road leads from the depot to {}. Check the position, or move it to a through street.",
    "no road onward": "no road leads from {} to where routes end. Check the position, or move it to a through street.",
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
    if problem.depot and reached.sum() < _widest_reach(roads, places) / 2:
        # The other places are not to blame.
        doubts.append(Doubt(problem.depot, "cut off", float(roads.metres_off([problem.depot])[0])))
        reached = leaves = np.ones(len(places), dtype=bool)
    for place, metres, there, onward in zip(places, roads.metres_off(places).tolist(), reached, leaves, strict=True):
        faults: dict[Fault, bool] = {
            "off the map": metres > OFF_THE_MAP_METRES,
            "no road to it": not there,
            "no road onward": not onward and place.kind != "yard",
            "far from a road": metres > FAR_METRES,
        }
        doubts += [Doubt(place, fault, metres) for fault, holds in faults.items() if holds][:1]
    return doubts


def _widest_reach(roads: Roads, places: Sequence[Place]) -> int:
    sample = places[:: math.ceil(len(places) / SAMPLE_PLACES)]
    return int(np.isfinite(roads.table(sample, places).distance).sum(axis=1).max())


def road_notes(problem: Problem) -> list[str]:
    doubts = road_doubts(problem)
    return [
        sentence.format(name_some(places, MOST_IN_A_NOTE))
        for fault, sentence in _SENTENCES.items()
        if (places := [doubt.place for doubt in doubts if doubt.fault == fault])
    ]
