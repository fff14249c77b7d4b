from dataclasses import replace

from crpso.exports.tables import broken_rules, timetable, vehicle_table, yard_table
from crpso.model import Route, check
from tests.exports.samples import BEST_ROUTES, every_field
from tests.samples import four_customers


def test_arrival_wait_and_start_stand_apart():
    """The vehicle leaves at 15, the latest for A's window, and then waits 4 for B's."""
    calls = timetable(check(four_customers(), BEST_ROUTES), vehicle=1).records()
    titles = "Id", "Arrival", "Wait", "Start", "Departure", "On board", "Leg"
    assert [tuple(call[title] for title in titles) for call in calls] == [
        ("depot", None, None, None, 15, 9, None),
        ("A", 20, 0, 20, 21, 5, 5),
        ("B", 26, 4, 30, 31, 0, 5),
        ("East", 36, None, None, None, None, 5),
    ]


def test_a_vehicles_figures():
    assert vehicle_table(check(four_customers(), BEST_ROUTES)).records()[0] == {
        "Vehicle": 1, "Stops": 2, "Distance": 15, "Leaves": 15, "Finishes": 36, "Shift": 21, "Load": 9,
        "Load used (%)": 90, "Yard": "East",
    }  # fmt: skip


def test_geographic_data_is_shown_in_clock_time_and_hours():
    plan = every_field().plan
    first = vehicle_table(plan).records()[0]
    assert (first["Leaves"], first["Finishes"], first["Hours"]) == ("23:14", "01:00 +1", 1.77)
    table = vehicle_table(plan)
    assert [table.text(table.rows[0], column) for column in table.columns if column.key == "shift"] == ["1 h 46 min"]


def test_an_overfull_yard_marks_each_vehicle_that_parks_there():
    plan = check(four_customers(), [Route(1, ("A", "B"), "East"), Route(3, ("C", "D"), "East")], "reference")
    assert [(yard["Used"], yard["Free"], yard["Vehicles"]) for yard in yard_table(plan).records()] == [
        (2, 0, "1, 3"),
        (0, 1, None),
    ]
    assert [broken_rules(plan, trip) for trip in plan.schedules] == [[plan.violations[0].message]] * 2


def test_a_users_column_named_like_one_of_ours_is_kept_beside_it():
    problem = four_customers()
    first = replace(problem.customers[0], extra={"Vehicle": "Blue van", "x": "note"})
    call = timetable(check(replace(problem, customers=(first, *problem.customers[1:])), BEST_ROUTES)).records()[1]
    assert (call["Vehicle"], call["Vehicle (yours)"], call["X"], call["x (yours)"]) == (1, "Blue van", 3, "note")
