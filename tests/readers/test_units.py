"""Loads meet their limits by measure, and every unit is converted or asked about."""

import math

import pytest

from crpso.errors import InputError
from crpso.travel import travel_from_dict, travel_to_dict
from tests.readers.files import fleet_file, listing, noted, read_text


@pytest.mark.parametrize(
    ("header", "cell", "limit", "capacity", "share"),
    [
        ("Weight (kg)", "650", "Payload (t)", "1.3", 0.5),
        ("weight_t", "0.65", "capacity_kg", "1300", 0.5),
        ("Weight lbs", "1000", "Max load (kg)", "907.18474", 0.5),
        ("Gewicht [g]", "500", "Nutzlast in kg", "1", 0.5),
        ("Вес, кг", "650", "Грузоподъёмность, т", "1.3", 0.5),
        ("重量(吨)", "0.65", "载重(公斤)", "1300", 0.5),
        ("Berat (kg)", "650", "Kapasitas (ton)", "1.3", 0.5),
        ("Volume (litres)", "500", "Capacity (m³)", "1", 0.5),
        ("Demand (l)", "500", "Volume (cbm)", "1", 0.5),
        ("Cubic feet", "100", "Volume m3", "5.6633693184", 0.5),
        ("Weight", "650 kg", "Capacity", "1.3 t", 0.5),
        ("Weight", "650", "Capacity (t)", "1.3", 0.5),
        ("Weight (kg)", "650", "Payload", "1.3", 0.5),
        ("Tonnes", "0.65", "Capacity", "1300", 0.5),
        ("Weight (kg)", "650", "Capacity", "1300", 0.5),
        ("Paletten", "3", "Pallet spaces", "6", 0.5),
        ("Cartons", "3", "Max parcels", "6", 0.5),
        ("Kegs", "3", "Capacity (kegs)", "6", 0.5),
    ],
)
def test_an_order_takes_the_same_share_of_its_vehicle_in_any_units(header, cell, limit, capacity, share):
    problem = read_text(listing(header, cell), fleet=fleet_file(f"name|{limit}", f"Van|{capacity}"))
    assert problem.customers[0].demand / problem.fleet[0].capacity == pytest.approx(share)


def test_any_number_of_loads_are_matched_by_measure_in_any_order():
    stops = listing("Kegs|Crates|Volume (l)|Weight (kg)|Pallets", "2|5|300|100|1")
    fleet = fleet_file("Max pallets|Kisten|Max kegs|m3|Payload (t)|Roll cages", "4|40|20|6|1.2|3", "|30||5|1|")
    problem = read_text(stops, fleet=fleet)
    (stop,), (large, small) = problem.customers, problem.fleet
    assert (stop.demand, stop.volume, stop.loads) == (100, 300, {"pallets": 1, "crates": 5, "kegs": 2})
    assert (large.capacity, large.volume, large.loads) == (1200, 6000, {"pallets": 4, "crates": 40, "kegs": 20})
    assert small.loads == {"crates": 30}
    assert (problem.units["demand"], problem.units["volume"]) == ("kg", "l")
    assert noted(problem, "“Roll cages”", "limits nothing")


def test_a_fleet_that_limits_only_the_volume_leaves_the_weight_free():
    problem = read_text(listing("kg|m3", "100|2"), fleet=fleet_file("name|Volume (m3)", "Van|6"))
    assert (problem.fleet[0].capacity, problem.fleet[0].volume) == (math.inf, 6)


def test_loads_with_no_measure_in_common_are_refused_unless_the_user_joins_them():
    stops, fleet = listing("Weight (kg)", "3"), fleet_file("name|Capacity (pallets)", "Van|6")
    with pytest.raises(InputError, match=r"orders are in kg, but the fleet has only “Capacity .pallets.”"):
        read_text(stops, fleet=fleet)
    assert read_text(stops, fleet=fleet, fleet_columns={"capacity": 2}).fleet[0].capacity == 6


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("Weight", ["500 kg", "1,2 t", "500000g"]),
        ("Weight (kg)", ["500", "1.2 tonnes", "500"]),
        ("Qty|UoM", ["500|KG", "1.2|t", "500|kgs"]),
        ("Einheit|Gewicht", ["kg|500", "Tonnen|1.2", "kg|500"]),
        ("Вес|Ед. изм.", ["500|кг", "1.2|т", "500|кг"]),
        ("Qty|Unit|Weight|Weight unit", ["1|box|500|kg", "2|pcs|1.2|t", "3|box|500|kg"]),
    ],
)
def test_units_in_cells_and_in_a_column_of_their_own(headers, rows):
    problem = read_text(listing(headers, *rows))
    assert ([stop.demand for stop in problem.customers], problem.units) == ([500, 1200, 500], {"demand": "kg"})


@pytest.mark.parametrize(
    ("headers", "rows"),
    [("Weight", ["5 kg", "1 t", "7"]), ("Qty|Unit", ["5|kg", "6|kg", "2|pallets"]), ("Weight", ["5", "6", "1 t"])],
)
def test_an_amount_whose_unit_cannot_be_told_or_converted_is_refused(headers, rows):
    with pytest.raises(InputError, match="Row 4, column"):
        read_text(listing(headers, *rows))


def test_a_pickup_is_carried_in_the_demands_unit():
    assert read_text(listing("Weight (kg)|Pickup (t)", "5|0.2")).customers[0].pickup == 200
    (stop,) = read_text(listing("Weight (kg)|Crates|Crates to collect", "50|4|3")).customers
    assert (stop.demand, stop.pickup, stop.loads) == (4, 3, {"weight": 50})
    with pytest.raises(InputError, match="--column pickup=none"):
        read_text(listing("Weight (kg)|Return crates", "50|3"))


def test_a_capacity_in_the_list_and_a_service_with_a_unit_column():
    problem = read_text(listing("kg|Capacity (t)|Service|Time unit", "5|1.2|0.5|h", "5|1.2|10|min"))
    assert (problem.fleet[0].capacity, [stop.service for stop in problem.customers]) == (1200, [30, 10])


@pytest.mark.parametrize(
    ("headers", "points", "options"),
    [
        ("Easting,Northing", "530000,180000 533000,184000", {}),
        ("Rechtswert,Hochwert", "4468000,5333000 4471000,5337000", {}),
        ("x,y", "155000,463000 158000,467000", {}),
        ("UTM_X,UTM_Y", "643000,5774000 646000,5778000", {}),
        ("x (m),y (m)", "0,0 3000,4000", {}),
        ("x_km,y_km", "10,10 13,14", {}),
        ("x,y", "0,0 3000,4000", {"units": {"position": "metres"}}),
    ],
)
def test_projected_positions_give_kilometres_and_minutes(headers, points, options):
    problem = read_text("\n".join([headers, *points.split()]), speed=50, detour=1, **options)
    travel = travel_from_dict(travel_to_dict(problem.travel))
    legs = travel.legs(problem.customers[:1], problem.customers[1:])
    assert (legs.distance[0], legs.duration[0]) == pytest.approx((5, 6))


@pytest.mark.parametrize(
    ("text", "options"), [("x,y\n0,0\n30000,40000", {}), ("x,y\n155000,463000", {"units": {"position": "none"}})]
)
def test_a_large_plane_stays_a_plane(text, options):
    assert "time equal to distance" in read_text(text, **options).travel.description


@pytest.mark.parametrize(("cells", "capacity"), [("2200|1300", 1300), ("1300|8", 1300)])
def test_a_vehicles_own_weight_gives_way_to_a_capacity_that_holds_the_orders(cells, capacity):
    problem = read_text(listing("Weight (kg)", "600"), fleet=fleet_file("Weight|Capacity", cells))
    assert problem.fleet[0].capacity == capacity
