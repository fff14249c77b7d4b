"""The depot, the yards and the fleet: from the list, from second files and from options."""

import math

import pytest

from crpso.errors import InputError
from crpso.model import VehicleType
from crpso.readers import read
from tests.readers.files import noted, read_text, workbook

STOPS = "id,lat,lon,demand\nA,52.1,5.2,4\nB,52.2,5.3,6\n"


@pytest.mark.parametrize(
    ("header", "depot", "customer", "yard"),
    [
        ("type", "depot", "customer", "yard"),
        ("Stop Type", "Warehouse", "Delivery", "3PL"),
        ("Type", "Entrepôt", "Client", "Parking"),
        ("Art", "Lager", "Kunde", "Betriebshof"),
        ("Tipo", "Almacén", "Cliente", "Patio"),
        ("Categoria", "Armazém", "", "Estacionamento"),
        ("whatever", "DEPOT", "STOP", "YARD"),
    ],
)
def test_rows_are_marked_in_five_languages(header, depot, customer, yard):
    problem = read_text(f"id,{header},lat,lon,slots\nA,{customer},52.1,5,\nD,{depot},52,5,\nY,{yard},52.2,5,2\n")
    assert [place.id for place in problem.places] == ["D", "A", "Y"]
    assert (problem.yards[0].slots, problem.end) == (2, "yard")


@pytest.mark.parametrize(
    ("text", "depot"),
    [
        ("id,lat,lon,demand\nX,52,5,0\nA,52.1,5,3\n", "X"),
        ("id,name,lat,lon,demand\nA,Mill,52.1,5,3\nX,Main depot,52,5,\n", "X"),
        ("id,lat,lon,is_depot\nA,52.1,5,False\nX,52,5,True\n", "X"),
        ("id,name,lat,lon,demand\nA,Tool Depot,52.1,5,3\nB,Mill,52,5,2\n", None),
        ("id,lat,lon,demand\nA,52,5,0\nB,52.1,5,3\nC,52.1,5,0\n", None),
        ("id,lat,lon\n1,52,5\n2,52.1,5\n", None),
        ("id,type,lat,lon,demand\nA,Warehouse,52,5,9\nB,Shop,52.1,5,3\n", None),
        ("id,name,lat,lon\nA,The Pizza Hub,52,5\nB,Mill,52.1,5\n", None),
    ],
)
def test_the_depot_row_is_guessed_only_on_evidence(text, depot):
    problem = read_text(text)
    assert (problem.depot and problem.depot.id) == depot
    assert len(problem.places) == text.count("\n") - 1


def test_the_depot_row_can_be_overruled():
    assert read_text("id,lat,lon,demand\nX,52,5,0\nA,52.1,5,3\n", depot_row="none").depot is None
    assert read_text(STOPS, depot_row="B").depot.id == "B"
    two = "id,type,lat,lon\nD1,depot,52,5\nD2,depot,53,5\nA,,52.1,5\n"
    assert [depot.id for depot in read_text(two).depots] == ["D1", "D2"]
    problem = read_text(two, depot_row="D2")
    assert [place.id for place in problem.places] == ["D2", "A"]
    assert noted(problem, "left out", "D1")


@pytest.mark.parametrize(
    "depot", ["52.0,5.1", "52,0; 5,1", "5.1E 52N", (52, 5.1), b"Name;Breite;L\xe4nge\nHub;52;5,1\n"]
)
def test_a_depot_is_typed_or_read_from_a_file(depot):
    problem = read_text(STOPS, depot=depot)
    assert (problem.depot.y, problem.depot.x, len(problem.customers)) == (52, 5.1, 2)


def test_yards_from_a_file_keep_their_slots_and_hours():
    yards = b"name,lat,lon,capacity,opens,closes\nNorth,52.3,5.1,2,06:00,22:00\nSouth,52.0,5.1,,,\n"
    problem = read_text(STOPS, yards=yards, vehicles=10, capacity=5)
    assert [(y.id, y.slots, y.open, y.close) for y in problem.yards] == [
        ("North", 2, 360, 1320),
        ("South", 5, 0, math.inf),
    ]
    assert noted(problem, "5 are assumed", "South")
    with pytest.raises(InputError, match="The yard file: Row 2, column “lat”"):
        read_text(STOPS, yards=b"name,lat,lon\nNorth,5x,5\n")


def test_a_workbook_may_hold_the_depot_the_yards_and_the_fleet():
    place = ["name", "lat", "lon"]
    content = workbook(
        Depot=[place, ["Hub", 52, 5]],
        Yards=[[*place, "slots"], *([f"Y{n}", 52.3, 5, 2] for n in range(3))],
        Orders=[[*place, "kg"], ["Mill", 52.1, 5, 4]],
        Vehicles=[["name", "count", "capacity"], ["Van", 2, 10]],
    )
    problem = read(content)
    assert [place.id for place in problem.places] == ["Hub", "Mill", "Y0", "Y1", "Y2"]
    assert problem.fleet == (VehicleType(name="Van", count=2, capacity=10),)


@pytest.mark.parametrize(
    "text",
    [
        "name,count,capacity,volume,fixed_cost,max_shift,max_stops\nVan,2,800,6.5,25,480,20\nBike,1,80,,,,",
        "Fahrzeugtyp;Anzahl;Nutzlast (kg);Volumen (m³);Fixkosten;Schichtdauer (h);Max. Stopps\n"
        "Van;2;800;6,5;25;8;20\nBike;1;80",
        "Véhicule;Nombre;Capacité;Volume;Coût fixe;Durée max;Arrêts max\nVan;2;800;6,5;25;8:00;20\nBike;1;80;;;;",
        "Nombre,Cantidad,Capacidad,Volumen,Coste fijo,Jornada,Paradas\nVan,2,800,6.5,25,8h,20\nBike,1,80,,,,",
        "Vehicle type,Number of vehicles,Max weight,Max volume,Cost,Max hours,Max stops\n"
        "Van,2,800,6.5,25,8,20\nBike,1,80",
    ],
)
def test_a_fleet_file(text):
    assert read_text(STOPS, fleet=text.encode()).fleet == (
        VehicleType(name="Van", count=2, capacity=800, volume=6.5, fixed_cost=25, max_shift=480, max_stops=20),
        VehicleType(name="Bike", count=1, capacity=80),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,count\nVan,2", "no capacity"),
        ("name,count,capacity\nVan,1.5,10", "Row 2, column “count”"),
        ("name,count,capacity\nVan,1,", "Row 2, column “capacity”"),
        ("name,count,capacity\nVan,1,10\nBike,1", "Row 3, column “capacity”"),
        ("name,count,capacity,max_shift\nVan,1,10,0", "Row 2, column “max_shift”"),
    ],
)
def test_a_bad_fleet_file_is_refused(text, message):
    with pytest.raises(InputError, match=f"(?s)The fleet file: .*{message}"):
        read_text(STOPS, fleet=text.encode())


def test_the_longest_shift_caps_every_type():
    fleet = b"name,count,capacity,max_shift\nVan,1,10,300\nLorry,1,20,\n"
    assert [kind.max_shift for kind in read_text(STOPS, fleet=fleet, max_shift=400).fleet] == [300, 400]
    assert read_text(STOPS, capacity=10, max_shift=400).fleet[0].max_shift == 400


def test_a_capacity_is_asked_for_unless_there_is_nothing_to_carry():
    assert "fleet" in read_text(STOPS).missing
    assert "fleet" in read_text("id,lat,lon,paino\nA,52.1,5.2,4\n").missing
    assert read_text("id,lat,lon\nA,52.1,5.2\n").fleet[0].capacity == math.inf


@pytest.mark.parametrize(("demand", "window", "least"), [(6, ",", 60), (1, "09:00,09:00", 60), (1, ",", 6)])
def test_the_assumed_vehicles_are_enough(demand, window, least):
    rows = "".join(f"52.{100 + n},5,{demand},5,{window}\n" for n in range(60))
    problem = read_text(f"lat,lon,demand,service,open,close\n{rows}", depot="52,5", capacity=10)
    assert least <= len(problem.vehicles) <= min(60, 2 * least)
    assert noted(problem, f"{len(problem.vehicles)} are assumed")


@pytest.mark.parametrize(
    "options",
    [
        {"capacity": 0},
        {"capacity": math.nan},
        {"vehicles": 0},
        {"slots": -1},
        {"yards": "-1"},
        {"max_shift": -5},
        {"speed": 0},
        {"depot": "52.1"},
        {"depot": "152,5"},
        {"end": "home"},
        {"fleet": b"count,capacity\n1,5", "capacity": 5},
    ],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(InputError):
        read_text(STOPS, **options)


def test_repeated_ids_stay_apart():
    problem = read_text("id,lat,lon\nB,52,5\nB,52,5\nB (2),52,5\n,52,5\n")
    assert [stop.id for stop in problem.customers] == ["B", "B (3)", "B (2)", "row 5"]
