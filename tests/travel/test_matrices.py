import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from crpso.errors import InputError
from crpso.model import Customer, Yard
from crpso.travel import GreatCircles, Matrices, StraightLines, travel_from_dict, travel_to_dict
from tests.strategies import problems

A, B, YARD_A = Customer(id="A", x=0, y=0), Customer(id="B", x=0, y=0), Yard(id="A", x=0, y=0, slots=1)
DISTANCE = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
TRAVEL = Matrices([A, B, YARD_A], DISTANCE, [[0, 10, 20], [30, 0, math.inf], [50, 60, 0]])


def test_places_are_found_in_any_order_even_with_one_position_or_one_id():
    assert TRAVEL.table([YARD_A, A], [B, A]).distance.tolist() == [[6, 5], [1, 0]]
    assert TRAVEL.legs([A, B], [YARD_A, replace(A, demand=9)]).duration.tolist() == [20, 30]


def test_a_leg_with_no_duration_has_no_distance_either():
    assert TRAVEL.legs([B], [YARD_A]).distance.tolist() == [math.inf]


def test_a_table_is_the_caller_s_to_change():
    TRAVEL.table([A, B], [A, B]).distance[:] = 99
    assert TRAVEL.legs([A], [B]).distance.tolist() == [1]


@pytest.mark.parametrize("place", [replace(B, x=1), replace(B, id="C", name="customer B")])
def test_a_moved_or_added_place_is_named(place):
    assert TRAVEL.gap([A, B]) is None
    with pytest.raises(InputError, match="not known for customer B, added or moved"):
        TRAVEL.table([A], [place])


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        (DISTANCE, "is 3 × 3, but 2 places"),
        ([[0, 1], [2]], "all of one length"),
        ([[0, -1], [1, 0]], "Row 1, column 2"),
        ([[0, 1], [math.nan, 0]], "Row 2, column 1"),
    ],
)
def test_bad_matrices_are_refused(matrix, words):
    with pytest.raises(InputError, match=words):
        Matrices([A, B], matrix, matrix)


@given(problems(matrices=True))
def test_matrices_survive_strict_json_exactly(problem):
    reopened = travel_from_dict(json.loads(json.dumps(travel_to_dict(problem.travel), allow_nan=False)))
    assert reopened == problem.travel != TRAVEL
    places = problem.places
    assert np.array_equal(reopened.table(places, places), problem.travel.table(places, places))


@pytest.mark.parametrize("travel", [StraightLines(), GreatCircles(25, 1.5)])
def test_estimates_survive_too(travel):
    assert travel_from_dict(travel_to_dict(travel)) == travel


@pytest.mark.parametrize("damage", [None, "text", [], [[1]], {"type": "float64", "data": "AAAA"}])
@pytest.mark.parametrize("field", ["kind", "places", "distance"])
def test_damage_is_an_input_error(field, damage):
    with pytest.raises(InputError, match="saved distances"):
        travel_from_dict(travel_to_dict(TRAVEL) | {field: damage})
