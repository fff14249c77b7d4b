from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.routes.order_file import orders_in, read_like
from crpso.errors import InputError
from tests.samples import four_customers


def file_of(*lines):
    return SourceFile("late.csv", "\n".join(lines).encode())


def test_a_file_of_orders_brings_only_the_notes_that_concern_them():
    source = file_of("id,lat,lon,demand,open,close", "L1,5.24,1.9,5,9,11")
    orders, notes = orders_in(four_customers(coordinates="geographic"), source)
    assert [order.windows for order in orders] == [((540, 660),)]
    assert len(notes) == 1
    assert "read as hours" in notes[0]
    assert "--" not in notes[0]


def test_the_last_rows_of_a_numbered_list_are_orders_and_not_yards():
    rows = [f"{100 + n},{n},{n + 20},1,0,500" for n in range(12)]
    assert len(orders_in(four_customers(), file_of("id,x,y,demand,open,close", *rows))[0]) == 12


def test_a_first_row_without_a_load_is_an_order_and_not_a_depot():
    orders, _ = orders_in(four_customers(), file_of("id,x,y,demand", "F,3,9,", "G,4,4,2"))
    assert [order.id for order in orders] == ["F", "G"]


def test_rows_of_depots_and_yards_are_left_out_and_named():
    source = file_of("id,type,x,y,demand", "Moved,depot,1,1,", "North,yard,2,9,", "G,customer,4,4,2")
    orders, notes = orders_in(four_customers(), source)
    assert [order.id for order in orders] == ["G"]
    assert "“Moved” in row 2" in notes[0]
    assert "“North” in row 3" in notes[0]


@given(size=st.integers(2, 35), with_ids=st.booleans(), data=st.data())
def test_the_whole_list_again_gives_just_the_rows_put_into_it(size, with_ids, data):
    def listing(numbers):
        rows = [f"{n}," * with_ids + f"{n},{2 * n},{min(n, 1)},0,900" for n in numbers]
        return file_of("id," * with_ids + "x,y,demand,open,close", *rows)

    numbers = list(range(size))
    problem = listing(numbers).outcome
    late = list(range(100, 100 + data.draw(st.integers(1, 12))))
    for number in late:
        numbers.insert(data.draw(st.integers(0, len(numbers))), number)
    assert sorted(order.x for order in orders_in(problem, listing(numbers))[0]) == late


def test_without_ids_a_second_equal_order_is_new():
    rows = ["x,y,demand", "0,0,0", "1,5,2"]
    orders, _ = orders_in(file_of(*rows).outcome, file_of(*rows, "1,5,2"))
    assert [(order.id, order.x) for order in orders] == [("Late 1", 1)]


def test_a_stop_is_known_again_with_a_further_column_but_not_with_another_order_number():
    problem = file_of("id,x,y,demand,order no", "0,0,0,0,", "A,1,5,2,X7").outcome
    orders, _ = orders_in(problem, file_of("id,x,y,demand,ORDER NO,remark", "A,1,5,2,X7,ring", "B,2,5,2,X8,"))
    assert [order.id for order in orders] == ["B"]
    with pytest.raises(InputError, match="Stop A is in the plan already, with other details"):
        orders_in(problem, file_of("id,x,y,demand,ORDER NO", "A,1,5,2,X9"))


def test_in_a_night_shift_small_hours_are_on_the_next_day():
    problem = four_customers(coordinates="geographic")
    night = replace(problem, depot=replace(problem.depot, open=1320))
    orders, _ = orders_in(night, file_of("id,lat,lon,demand,open,close", "L1,5.24,1.9,5,01:00,02:00"))
    assert orders[0].windows == ((1500, 1560),)


def test_a_position_is_judged_beside_the_stops_of_the_plan():
    problem = file_of("id,lat,lon,demand", *(f"S{n},52.{n}0,4.3{n},{n}" for n in range(4))).outcome
    _, notes = orders_in(problem, file_of("id,lat,lon,demand", "L1,4.31,52.1,5"))
    assert "look swapped for “L1”" in notes[0]


def test_the_choices_made_for_the_main_list_hold_for_one_with_the_same_columns():
    columns = {"id": 1, "latitude": 2, "longitude": 3, "demand": 4, "service": 5}
    main = file_of("Q,W,E,R,T", "Base,52.10,4.30,0,0", "A,52.11,4.31,1,2")
    main = main.choosing(columns=columns, service_unit="hours", depot_row="Base")
    (order,), _ = orders_in(main.outcome, read_like(main, "late.csv", b"Q,W,E,R,T\nB,52.12,4.32,3,1"))
    assert (order.y, order.demand, order.service) == (52.12, 3, 60)
    (order,), _ = orders_in(main.outcome, read_like(main, "late.csv", b"id,lon,lat,qty,service min\nB,4.32,52.12,3,1"))
    assert (order.y, order.demand, order.service) == (52.12, 3, 1)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["id,lat,lon", "L,52.1,4.3"], "x and y on a plane"),
        (["id,type,x,y", "N,yard,2,9"], "no orders"),
        (["id,x,y,demand", "L,2,9,heavy", "M,2,8,1"], "[Rr]ow 2"),
        (["id,x,y,demand", *(f"L{n},2,9,1" for n in range(201))], "1 to 200"),
    ],
)
def test_a_file_that_cannot_be_added_says_why(lines, message):
    with pytest.raises(InputError, match=message):
        orders_in(four_customers(), file_of(*lines))
