"""A stop's rules beyond its window, under the headers that people use. Every file here is made up."""

import json

import pytest

from crpso.cli import main
from crpso.errors import InputError
from crpso.readers.building.late_orders import orders_of
from crpso.readers.columns.layout import layout_of
from crpso.readers.formats.grids import grids_of
from crpso.readers.options import ReadOptions
from tests.readers.files import fleet_file, listing, noted, read_text

TWO_DEPOTS = (
    "id,name,type,lat,lon,demand,{}\nW,West,depot,52,5,,\nE,East,depot,52,6,,\nA,,,52,5.1,1,{}\nB,,,52,5.9,1,\n"
)
FIELDS = {
    ("pickup", "3", 3): "pickup|Pick-up qty|Returns|Empties to collect|Abholmenge|Leergut|Quantité à collecter|"
    "Recogida|Ritiro|Zwroty|Возврат|İade miktarı|取货量|集荷量|PickupQuantities",
    ("ready", "9:30", 570): "ready|Goods ready|Release time|Order ready at|Goods available from|Bereitstellungszeit|"
    "Marchandise prête|Merce pronta|Готовность товара|备货时间|InboundArriveTime",
    ("skills", "Chilled; tail lift", frozenset({"chilled", "tail lift"})): "skills|Required skills|Vehicle skills|"
    "Compétences requises|Qualifikationen|Habilidades|Навыки|技能|SpecialtyNames",
    (
        "priority",
        "High",
        1,
    ): "priority|Prio|Order priority|Priority level|Urgency|Priorité|Dringlichkeit|Приоритет|优先级",
    ("penalty", "€ 45", 45): "penalty|Drop penalty|Carrier fee|Outsourcing cost|Penalty (€)|Strafkosten|Штраф|Denda",
}


@pytest.mark.parametrize(
    ("header", "field", "cell", "value"),
    [(header, *given) for given, headers in FIELDS.items() for header in headers.split("|")],
)
def test_a_rule_under_its_usual_headers(header, field, cell, value):
    (stop,) = read_text(listing(f"{header}|demand|open|close", f"{cell}|7|8:00|12:00")).customers
    assert (getattr(stop, field), stop.demand, stop.windows, stop.extra) == (value, 7, ((480, 720),), {})


@pytest.mark.parametrize(
    ("headers", "ready", "opens"),
    [("ready|due", None, 480), ("ready time|close", None, 480), ("ready|close", 480, 0), ("ready|Note", 480, None)],
)
def test_ready_opens_the_window_only_in_solomons_company(headers, ready, opens):
    (stop,) = read_text(listing(headers, "8:00|12:00")).customers
    assert (stop.ready, stop.windows[0].open if stop.windows else None) == (ready, opens)


@pytest.mark.parametrize(
    ("cells", "urgent", "expected"),
    [
        ("high|normal||low", None, [1, 0, 0, -1]),
        ("Express|Standard|Economy", None, [1, 0, -1]),
        ("urgent|hoch|mittel|низкий", None, [2, 1, 0, -1]),
        ("1 - High|3 - Low|高", None, [1, -1, 1]),
        ("yes|no|", None, [1, 0, 0]),
        ("1|2|3|", None, [1, 0, -1, 0]),
        ("1|2|3|", "highest", [1, 2, 3, 0]),
        ("P0|P1|P2", None, [2, 1, 0]),
        ("A|B|C", None, [1, 0, -1]),
        ("0|50|100", None, [0, 50, 100]),
        ("0|50", "lowest", [2, -48]),
    ],
)
def test_priorities_in_words_and_numbers(cells, urgent, expected):
    problem = read_text(listing("priority", *cells.split("|")), urgent=urgent)
    assert [stop.priority for stop in problem.customers] == expected
    assert noted(problem, "is the most urgent", "--urgent") == (cells[:2] in ("1|", "P0", "A|", "0|"))


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("priority", "high", "soonish"),
        ("penalty", "5", "-5"),
        ("pickup", "5", "#N/A"),
        ("ready", "8:00", "8:75"),
        ("skills", "crane", "#REF!"),
    ],
)
def test_a_bad_rule_is_refused_by_row_and_column(header, good, bad):
    with pytest.raises(InputError, match=f"Row 3, column “{header}”"):
        read_text(listing(header, good, bad))


@pytest.mark.parametrize("header", ["depot", "Depot ID", "Warehouse", "From depot", "Lager", "Склад", "仓库"])
@pytest.mark.parametrize("cell", ["E", "east"])
def test_goods_are_at_the_depot_named_by_its_id_or_name(header, cell):
    problem = read_text(TWO_DEPOTS.format(header, cell))
    assert [depot.id for depot in problem.depots] == ["W", "E"]
    assert [stop.depot for stop in problem.customers] == ["E", None]


def test_depots_numbered_0_and_1_are_not_a_flag():
    problem = read_text("id,type,x,y,demand,depot\n0,depot,0,0,,\n1,depot,9,9,,\n2,,3,3,1,1\n3,,4,4,1,0\n")
    assert [stop.depot for stop in problem.customers] == ["1", "0"]


def test_an_unknown_depot_is_refused_by_row():
    with pytest.raises(InputError, match=r"Row 4, column “depot”: “N” is not a depot. Choose from “W” and “E”"):
        read_text(TWO_DEPOTS.format("depot", "N"))
    assert [stop.id for stop in read_text(TWO_DEPOTS.format("depot", "N"), skip_bad_rows=True).customers] == ["B"]
    with pytest.raises(InputError, match="The fleet file: Row 3, column “Base”: “N” is not a depot"):
        read_text(TWO_DEPOTS.format("depot", ""), fleet=fleet_file("capacity|Base", "5|W", "5|N"))


def test_depots_come_from_a_file_too_and_those_without_vehicles_are_named():
    depots = b"depot_id,lat,lon\nW,52,5\nE,52,6\n"
    problem = read_text(listing("demand|depot", "1|E", "1|W"), depot=depots, fleet=fleet_file("count|capacity", "2|5"))
    assert [stop.depot for stop in problem.customers] == ["E", "W"]
    assert noted(problem, "No vehicle loads at “E”")
    assert noted(read_text(listing("depot", "E", "W", "W"), depot="52,5"), "“E” and “W”", "start from one")


@pytest.mark.parametrize(("vehicles", "counts"), [(None, [1, 1]), (2, [1, 1]), (5, [3, 2])])
def test_equal_vehicles_are_shared_among_the_depots(vehicles, counts):
    fleet = read_text(TWO_DEPOTS.format("depot", ""), capacity=5, vehicles=vehicles).fleet
    assert [(kind.depot, kind.count) for kind in fleet] == list(zip("WE", counts, strict=True))


def test_a_row_of_the_type_pickup_is_collected_unless_it_is_tied_to_a_delivery():
    stops = read_text(listing("type|demand", "Delivery|4", "Collection|3")).customers
    assert [(stop.demand, stop.pickup) for stop in stops] == [(4, 0), (0, 3)]
    with pytest.raises(InputError, match=r"Row 3, column “type”.*tied to the delivery"):
        read_text(listing("type|demand", "Delivery|4", "Pickup|4").replace("s1", "s0"))


def test_skills_between_spaces_and_as_columns_of_yes_and_no():
    fleet = fleet_file("capacity|skills|Tail lift", "5|crane chilled|no", "5|chilled|yes")
    problem = read_text(listing("skills|Needs tail lift", "Chilled Crane|", "none|Y"), fleet=fleet)
    assert [stop.skills for stop in problem.customers] == [{"chilled", "crane"}, {"tail lift"}]
    assert [kind.skills for kind in problem.fleet] == [{"chilled", "crane"}, {"chilled", "tail lift"}]


def test_requirements_are_skills_only_where_a_vehicle_has_one_of_them():
    fleet = fleet_file("capacity|Equipment", "5|Crane")
    assert read_text(listing("Requirements", "crane"), fleet=fleet).customers[0].skills == {"crane"}
    problem = read_text(listing("Requirements", "ring twice"), fleet=fleet)
    assert not problem.customers[0].skills
    assert noted(problem, "“Requirements” holds", "ring twice")


def test_service_is_supplied_only_where_a_stop_gives_none():
    assert noted(read_text(listing("demand", "1")), "No stop has a service time", "--service")
    problem = read_text(listing("service", "5", "", "0"), service=12)
    assert [stop.service for stop in problem.customers] == [5, 12, 0]
    assert not noted(read_text(listing("demand", "1"), service=0), "service time")


def late_orders(problem, text):
    return orders_of(layout_of(grids_of(text.encode()), ReadOptions()), ReadOptions(), problem).customers


def test_late_orders_keep_their_rules_and_take_the_plans_units():
    day = TWO_DEPOTS.format("depot", "E").replace("demand", "Weight (kg)")
    problem = read_text(day, fleet=fleet_file("Capacity (kg)|skills", "900|crane, chilled"))
    late = listing(
        "Weight (t)|Returns (t)|Warehouse|skills|priority|ready|penalty", "0.2|0.1|East|crane chilled|1|9:00|30"
    )
    (order,) = late_orders(problem, late)
    assert (order.demand, order.pickup, order.depot, order.skills) == (200, 100, "E", {"crane", "chilled"})
    assert (order.priority, order.ready, order.penalty) == (1, 540, 30)
    with pytest.raises(InputError, match="in kg, and these in pallets"):
        late_orders(problem, listing("Pallets", "2"))


def test_late_orders_follow_a_plan_whose_load_is_its_pallets():
    problem = read_text(listing("kg|Pallets", "300|2"), depot="52,5", fleet=fleet_file("Max pallets", "6"))
    (order,) = late_orders(problem, listing("Weight (t)|Pallets", "0.5|3"))
    assert (order.demand, order.loads) == (3, {"weight": 500})


def test_the_aim_and_the_margin_apply_to_a_list_and_to_a_saved_plan(tmp_path, capsys):
    (tmp_path / "list.csv").write_text(listing("demand", "1"))
    saved = str(tmp_path / "plan.json")
    main(
        [
            "solve",
            str(tmp_path / "list.csv"),
            "--depot",
            "52,5",
            "--capacity",
            "5",
            "--iterations",
            "1",
            "--output",
            saved,
        ]
    )
    for file in (str(tmp_path / "list.csv"), saved):
        capsys.readouterr()
        assert main(["inspect", file, "--aim", "vehicles", "--margin", "10", "--json"]) == 0
        output = json.loads(capsys.readouterr().out)
        assert (output["aim"], output["margin"]) == ("vehicles", 10)
        assert main(["inspect", file, "--margin", "-1"]) == 2
        assert "margin must be a number of minutes, 0 or more" in capsys.readouterr().err
