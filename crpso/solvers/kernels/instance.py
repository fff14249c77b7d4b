"""A problem as arrays, in which rules are data.

Places are numbered customers first, then yards, depots, and "nowhere", which is no distance from anything.
Routes that stay open or return to their depot are given stand-in yards, so kernels know a single end rule.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats

Records = NDArray[Any]
Indices = NDArray[np.uint32]
Flags = NDArray[np.bool_]

SLACK = 1e-7  # a tenth of the checker's tolerance, so that rounding never turns a kept rule into a broken one
HORIZON = 1e12  # stands for "never closes"; finite, so that differences stay numbers
NO_ROAD = 1e15  # later than the horizon, so a leg that cannot be driven is always too late
NOBODY = -1

PLACE = np.dtype(
    [
        ("open", "f8"),
        ("close", "f8"),
        ("service", "f8"),
        ("demand", "f8"),
        ("first_close", "f8"),
        ("second_open", "f8"),  # with one window, the second repeats the first
        ("pickup", "f8"),
        ("ready", "f8"),
        ("penalty", "f8"),  # infinite for a stop that must be served
        ("margin", "f8"),  # what is priced when it is lacking; a margin that must be kept is taken off the windows
        ("priority", "i4"),  # from 0 up; -1 with a penalty
        ("pinned_to", "i4"),
        ("slots", "i4"),
        ("impossible", "?"),
    ],
    align=True,
)
VEHICLE = np.dtype(
    [
        ("capacity", "f8"),
        ("fixed_cost", "f8"),
        ("distance_rate", "f8"),
        ("time_rate", "f8"),
        ("pace", "f8"),  # multiplies every duration
        ("max_shift", "f8"),
        ("max_distance", "f8"),
        ("earliest_start", "f8"),
        ("latest_end", "f8"),
        ("reload", "f8"),
        ("break_length", "f8"),
        ("break_from", "f8"),
        ("break_until", "f8"),
        ("max_stops", "i4"),
        ("max_trips", "i4"),
        ("depot", "i4"),  # counted from the first depot
        ("end", "i4"),  # its stand-in yard, counted from the first; NOBODY if it has a choice
        ("kind", "i4"),  # vehicles of one kind are interchangeable; a pinned vehicle is a kind of its own
        ("pinned", "?"),
        ("frozen", "?"),
    ],
    align=True,
)


class Rules(NamedTuple):
    """All that goes beyond one kind of vehicle, one load and one window. A plain problem has None in its place.

    Numba drops a branch on an argument that is None, so the plain variant of a kernel holds none of this.
    """

    allowed: Flags  # (customers, kinds)
    loads: Floats  # (customers, measures): the load vector, after the demand
    limits: Floats  # (vehicles, measures)
    segments: bool  # the evaluator needs its summaries of prefixes and suffixes
    second_windows: bool
    reloads: bool
    optional: bool  # some stop has a penalty
    chains: bool  # some stops may be possible only together
    shortfall_price: float  # for each minute that a stop lacks of its margin


class Instance(NamedTuple):
    customers: int
    depot: int  # the first
    nowhere: int
    real_yards: bool
    timed: bool  # something can be too late
    timed_yards: bool  # some route may be unable to end at some yard
    symmetric: bool  # known to be, between customers and depots
    places: Records
    vehicles: Records
    distance: Floats
    duration: Floats
    nearest_yards: Indices  # for each customer, the yards' places from near to far
    rules: Rules | None
