"""Planar legs under the benchmarks' roundings."""

import pytest

from crpso import Customer, InputError, StraightLines
from crpso.travel import travel_from_dict, travel_to_dict

PLACES = [Customer(id="a", x=0, y=0), Customer(id="b", x=2, y=2), Customer(id="c", x=3, y=4)]


@pytest.mark.parametrize(("rounding", "leg"), [("round", 3), ("dimacs", 2.8), ("exact", 2.828), ("none", 8**0.5)])
def test_each_leg_is_rounded_in_distance_and_in_time(rounding, leg):
    travel = StraightLines(rounding)
    table = travel.table(PLACES, PLACES)
    assert table.distance[0].tolist() == table.duration[0].tolist() == [0, leg, 5]
    assert travel.legs(PLACES[:1], PLACES[1:2]).distance.tolist() == [leg]
    assert travel.metric == (rounding == "none")
    assert travel_from_dict(travel_to_dict(travel)) == travel


def test_rounded_lines_are_not_saved_as_plain_ones():
    assert travel_to_dict(StraightLines()) == {"kind": "straight_lines"}
    assert travel_to_dict(StraightLines("round"))["kind"] != "straight_lines"
    with pytest.raises(InputError, match="one of: none, round"):
        StraightLines("up")
