"""A fleet's columns: each rule under its usual headers, and nothing under a header that means something else."""

import pytest

from crpso.errors import InputError
from crpso.model import VehicleType
from tests.readers.files import fleet_file, listing, noted, read_text

STOPS = listing("demand", "4", "6")
FIELDS = {
    (
        "fixed_cost",
        "80",
        80,
    ): "Cost|Daily rate|Cost per day|Fixed cost (€)|Hire|Tagessatz|Costo fisso|固定成本|FixedCost",
    ("cost_per_km", "0.45", 0.45): "cost_per_km|Rate per kilometer|€/km|Km cost|Distance cost|Kosten pro km|"
    "Kilometersatz|Coût kilométrique|Costo al km|Prijs per km|Stawka za km|Стоимость за км|Km başına maliyet|"
    "Biaya per km|每公里成本|km単価|CostPerUnitDistance",
    ("cost_per_km", "1.609344", 1): "Cost per mile|$/mi",
    ("cost_per_hour", "30", 30): "cost_per_hour|Hourly rate|EUR/h|Driver cost per hour|Stundensatz|Coût horaire|"
    "Costo orario|Uurtarief|Стоимость часа|Saatlik ücret|每小时成本",
    ("cost_per_hour", "0.5", 30): "Cost per minute|CostPerUnitTime",
    ("earliest_start", "7:00", 420): "earliest_start|Shift start|Start time|Available from|Earliest departure|"
    "Schichtbeginn|Arbeitsbeginn|Heure de début|Inizio turno|Początek zmiany|Начало смены|Jam mulai|勤務開始",
    ("latest_end", "3 pm", 900): "latest_end|Shift end|Finish|Available until|Latest return|Return by|Dienstende|"
    "Fin de jornada|Eindtijd|Конец смены|Mesai bitiş|最晚结束时间",
    ("max_shift", "8", 480): "Max hours|Max working time (h)|Shift length|Working hours|Max route duration|"
    "Max. Arbeitszeit|Длительность смены|最长工作时长",
    ("max_shift", "28800", 480): "max_shift|Max duration (s)",
    (
        "max_distance",
        "150",
        150,
    ): "max_distance|Range (km)|Max km|Max daily distance|Reichweite|Autonomie|Zasięg|续航里程",
    ("max_distance", "100", 160.9344): "Range (miles)|Max mileage (mi)",
    ("max_distance", "150000", 150): "Max distance (m)|max_distance",
    ("max_stops", "20", 20): "Max drops|Max orders|Stops per route|MaxOrderCount|Макс. точек",
    ("max_trips", "3", 3): "max_trips|Trips|Trips per day|Number of trips|Max. Touren|Rotations|Viajes|Рейсов в день",
    ("reload_minutes", "20", 20): "reload_minutes|Reload time|Turnaround (min)|Nachladezeit|Temps de rechargement",
    ("speed_factor", "0.5", 0.5): "speed_factor|Speed|Geschwindigkeitsfaktor",
    ("speed_factor", "20", 0.5): "Speed (km/h)|Average speed|Velocidad",
    ("skills", "Crane", frozenset({"crane"})): "skills|Capabilities|Equipment|Ausstattung|Оборудование",
    ("driver", "Made-up", "Made-up"): "driver|Driver name|Fahrer|Chauffeur|Kierowca|司机",
    ("count", "4", 4): "Qty|Number|No. of vehicles|Available|Units|Anzahl|Aantal|Liczba|Количество|台数",
}
DECOYS = {
    "15": "Loading time|Unload time|Ladezeit|Temps de chargement|Время погрузки|装货时间|Lunch duration|Rest (min)|"
    "Pausendauer|Durée de pause|Max driving time|Max waiting time|Break after (h)|Seats|Max speed|Overtime rate|Rate",
    "3500": "Gross weight|GVW|Vehicle weight|Kerb weight (kg)|Tare|Zul. Gesamtgewicht|Leergewicht|PTAC|Peso bruto|"
    "Полная масса|Masa własna|車両総重量|Purchase price|Monthly cost|Odometer (km)|Mileage|Current load",
    "60": "Battery capacity (kWh)|Fuel tank capacity (l)|Cost per stop|Cost per pallet|Cost per tonne|Cost per trip|"
    "Price per 100 km|Zorp cost|Weight per pallet|Seating capacity",
}


def vehicle(headers, cells, **options):
    return read_text(STOPS, fleet=fleet_file(f"name|{headers}|capacity", f"Van|{cells}|800"), **options).fleet[0]


@pytest.mark.parametrize(
    ("header", "field", "cell", "value"),
    [(header, *given) for given, headers in FIELDS.items() for header in headers.split("|")],
)
def test_a_rule_under_its_usual_headers(header, field, cell, value):
    assert vehicle(header, cell) == VehicleType(**{"name": "Van", "count": 1, "capacity": 800, field: value})


@pytest.mark.parametrize(
    ("header", "cell"), [(header, cell) for cell, headers in DECOYS.items() for header in headers.split("|")]
)
def test_a_header_that_means_something_else_gives_no_rule_and_is_asked_about(header, cell):
    problem = read_text(listing("Weight", "4"), fleet=fleet_file(f"name|{header}|capacity", f"Van|{cell}|800"))
    assert problem.fleet == (VehicleType(name="Van", count=1, capacity=800),)
    assert noted(problem, f"“{header}” holds amounts", cell, "--fleet-column")


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("break_minutes|break_from|break_until", "30|11:30|13:00", (30, 690, 780)),
        ("Lunch (min)|Lunch earliest|Lunch latest", "30|11.30|13", (30, 690, 780)),
        ("Pause|Pause von|Pause bis", "0:30|11:30|13:00", (30, 690, 780)),
        ("Break duration|Break window", "30 min|11:30-13:00", (30, 690, 780)),
        ("Break length|Break start|Break end", "30|11:30|13:30", (30, 690, 780)),
        ("Break start|Break end", "12:00|12:45", (45, 720, 720)),
        ("Break from|Break to", "12:00|12:45", (45, 720, 720)),
        ("Lunch", "12:00-12:45", (45, 720, 720)),
        ("Lunch|Lunch duration", "12:00|45", (45, 720, 720)),
    ],
)
def test_a_break_as_people_write_it(headers, cells, expected):
    kind = vehicle(headers, cells)
    assert (kind.break_minutes, kind.break_from, kind.break_until) == expected


def test_hours_in_one_cell_and_past_midnight():
    kind = vehicle("Shift", "07:00-15:00")
    assert (kind.earliest_start, kind.latest_end) == (420, 900)
    fleet = fleet_file("capacity|start|end|break|break from|break until", "9|22:00|06:00|30|01:00|02:00")
    problem = read_text(listing("window", "03:00-04:00"), fleet=fleet)
    assert (problem.fleet[0].latest_end, problem.fleet[0].break_from) == (1800, 1500)
    assert problem.customers[0].windows == ((1620, 1680),)


@pytest.mark.parametrize(
    ("headers", "cells", "message"),
    [
        ("earliest_start|latest_end", "16:00|08:00", "“latest_end”.*end before they start"),
        ("Hours", "14:00-10:00", "“Hours”.*end before they start"),
        (
            "latest_end|break_minutes|break_from|break_until",
            "11:00|30|12:00|13:00",
            "“break_from”.*outside its working",
        ),
        ("break_minutes|break_from|break_until", "30|13:00|12:00", "“break_from”.*Correct one"),
        ("break_minutes", "30", "“break_minutes”.*Give break from and break until"),
        ("Break start|Break end", "13:00|12:00", "“Break end”.*0 or more"),
        ("cost_per_km", "-0.4", "“cost_per_km”.*below 0. Write 0 or more"),
        ("Hourly cost", "-20", "“Hourly cost”.*below 0"),
        ("speed_factor", "0", "“speed_factor”.*above 0"),
        ("max_trips", "0", "“max_trips”.*Leave it empty"),
        ("Range", "#REF!", "“Range”.*not a plain number"),
    ],
)
def test_a_contradiction_names_its_row_its_column_and_the_remedy(headers, cells, message):
    with pytest.raises(InputError, match=f"The fleet file: Row 2, column {message}"):
        vehicle(headers, cells)


@pytest.mark.parametrize(
    ("header", "working", "out"),
    [
        ("Status", "Active", "In maintenance"),
        ("Status", "in service", "out of service"),
        ("Availability", "available", "Not available"),
        ("Available", "yes", "no"),
        ("is_active", "1", "0"),
        ("Out of service", "FALSE", "TRUE"),
        ("Zustand", "einsatzbereit", "Werkstatt"),
        ("Состояние", "исправен", "в ремонте"),
        ("状态", "可用", "维修中"),
    ],
)
def test_a_vehicle_that_is_not_available_is_left_out(header, working, out):
    problem = read_text(STOPS, fleet=fleet_file(f"name|capacity|{header}", f"A|5|{working}", f"B|?|{out}"))
    assert [kind.name for kind in problem.fleet] == ["A"]
    assert noted(problem, "left out", "row 3")


def test_a_fleets_columns_can_be_chosen_and_its_total_is_no_vehicle():
    fleet = fleet_file("id|Label|Size|Toll", "1|Van|5|2", "Total||5|2")
    with pytest.raises(InputError, match="--fleet-column capacity=HEADER"):
        read_text(STOPS, fleet=fleet, fleet_columns={"count": None})
    problem = read_text(STOPS, fleet=fleet, fleet_columns={"capacity": "size", "cost_per_km": 4})
    assert problem.fleet == (VehicleType(name="Van", count=1, capacity=5, cost_per_km=2),)


def test_arcgis_routes_with_several_capacities():
    orders = "Name,X,Y,DeliveryQuantities\nA,-122.4120,37.7810,170 2\nB,-122.4350,37.7680,85 1\n"
    routes = fleet_file("Name|StartDepotName|EarliestStartTime|Capacities|MaxTotalTime", "T1|Hub|8:00 AM|1500 4|360")
    problem = read_text(orders, fleet=routes)
    assert (problem.customers[0].demand, problem.customers[0].loads) == (170, {"load 2": 2})
    kind = problem.fleet[0]
    assert (kind.capacity, kind.loads, kind.earliest_start, kind.max_shift) == (1500, {"load 2": 4}, 480, 360)


def test_a_row_of_units_under_the_header_and_an_empty_rate():
    fleet = fleet_file("name|Payload|Cost|Fixed cost", "|t|€/km|€", "Van|1.3|0.4|80", "Bike|0.1||")
    problem = read_text(listing("kg", "5"), fleet=fleet)
    assert problem.fleet[0] == VehicleType(name="Van", count=1, capacity=1300, cost_per_km=0.4, fixed_cost=80)
    assert noted(problem, "empty cost per km counts as 1", "row 4")


def test_depots_and_skills_match_however_their_accents_are_stored():
    stops = "id,type,lat,lon,skills\nNord,depot,53,5,\nSüd,depot,52,5,\nA,,52.1,5,kühl\n"
    problem = read_text(stops, fleet=fleet_file("capacity|depot|skills", "5|Su\u0308d|Ku\u0308hl"))
    assert (problem.fleet[0].depot, problem.fleet[0].skills) == ("Süd", problem.customers[0].skills)
