"""Files from real work that could be misread without a word. Every one is made up."""

import pytest

from crpso.errors import InputError
from crpso.readers.questions import answered
from tests.readers.files import fleet_file, listing, noted, read_text, reading

NOT_LOADS = (
    "Cumulative weight|Running load|Load so far|Remaining quantity|Stock qty|Average weight|Last order quantity|"
    "Weight per unit|Unit weight|kg/pallet|Tare weight|Annual volume|Max weight|Kumulierte Menge|Poids cumulé|"
    "Carga acumulada|Peso unitario|Накопленный вес|累计重量|Zorp weight|Load factor|Weight %"
)
NOT_WINDOWS = (
    "Ordered at|Delivered at;Order time|Delivery time;Created|Completed;Actual start|Actual end;Picked up|Dropped off;"
    "Bestellt um|Geliefert um;Data zamówienia|Data dostarczenia;下单时间|签收时间;Loading start|Loading end;"
    "Shift start|Shift end;Break from|Break to;Zorp|Blip"
)


@pytest.mark.parametrize("header", NOT_LOADS.split("|"))
def test_a_word_that_changes_the_meaning_keeps_a_column_from_being_a_load(header):
    problem = read_text(listing(f"{header}|Boxes", "40|4", "10|3"))
    assert [(stop.demand, stop.volume, stop.loads) for stop in problem.customers] == [(4, 0, {}), (3, 0, {})]
    assert noted(problem, f"“{header}” holds amounts", "“40” and “10”")


def test_a_running_total_is_known_by_its_values_whatever_its_header():
    assert [stop.demand for stop in read_text(listing("Total load|Boxes", "4|4", "7|3", "12|5")).customers] == [4, 3, 5]


@pytest.mark.parametrize("headers", NOT_WINDOWS.split(";"))
def test_a_record_of_what_happened_is_no_window(headers):
    problem = read_text(listing(headers, "08:14|09:02", "08:41|09:37"))
    assert [(stop.windows, stop.ready) for stop in problem.customers] == [((), None)] * 2
    assert all(noted(problem, f"“{header}” holds times") for header in headers.split("|"))


@pytest.mark.parametrize("name", ["Dim Sum", "Total", "Total Wine", "Summe & Söhne", "Suma", "Итого плюс", "合計"])
@pytest.mark.parametrize("total", ["Total", "Grand total:", "Subtotal north", "Razem", "ИТОГО", "合计"])
def test_a_row_with_a_position_is_never_a_total(name, total):
    problem = read_text(f"name,lat,lon,demand,open,close,note\n{name},52.1,5.2,4,,,\n{total},,,4,,,\n")
    assert [stop.name for stop in problem.customers] == [name]
    assert noted(problem, "left out", total)


@pytest.mark.parametrize(
    "trade",
    [
        "Thai restaurant", "Scrap yard", "Boat yard", "Collection point", "Pickup point", "Bus depot", "Warehouse club",
        "Car park", "Garage", "Parking", "Lager", "Сборный склад", "Tool hub", "Yard",
    ],
)  # fmt: skip
def test_a_trade_is_no_row_type(trade):
    problem = read_text(listing("Category|demand", f"{trade}|4", "Florist|3"))
    assert [(stop.demand, stop.pickup) for stop in problem.customers] == [(4, 0), (3, 0)]


def test_without_loads_only_the_whole_cell_makes_a_yard_or_a_depot():
    assert len(read_text(listing("type", "Timber yard", "Bus depot", "Shop")).customers) == 3
    assert read_text(listing("type|demand", "Northern depot|", "Shop|3")).depot.id == "s0"


@pytest.mark.parametrize(
    ("header", "planned", "gone"),
    [
        ("Status", "To be delivered", "Delivered"),
        ("Order status", "Not delivered", "Cancelled by customer"),
        ("Delivery status", "Partially delivered", "COMPLETED"),
        ("State", "open", "order cancelled"),
        ("Cancelled", "no", "yes"),
        ("is_delivered", "0", "1"),
        ("Zorp", "Pending", "Canceled"),
        ("Statut", "À livrer", "Livré"),
        ("Lieferstatus", "offen", "storniert"),
        ("Stato", "Da consegnare", "Annullato"),
        ("Статус", "Не доставлен", "Отменён"),
        ("Durum", "Beklemede", "İptal"),
        ("订单状态", "待配送", "已取消"),
        ("ステータス", "未配達", "配達済み"),
    ],
)
def test_delivered_and_cancelled_orders_are_left_out(header, planned, gone):
    text = listing(f"{header}|demand", f"{planned}|1", f"{gone}|?")
    problem = read_text(text)
    assert [stop.id for stop in problem.customers] == ["s0"]
    assert noted(problem, "left out", gone, "row 3")
    assert len(read_text(text.replace("?", "1"), keep=[gone]).customers) == 2


@pytest.mark.parametrize(("header", "cell"), [("Payment status", "Completed"), ("State", "OK"), ("Confirmed", "no")])
def test_another_kind_of_status_leaves_no_order_out(header, cell):
    assert len(read_text(listing(header, cell, cell)).customers) == 2


def test_a_list_of_delivered_orders_alone_says_how_to_plan_it():
    with pytest.raises(InputError, match="--column status=none"):
        read_text(listing("status", "delivered"))


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("pickup_lat|pickup_lng", ["52.011|5.011", "52.022|5.022"]),
        ("Origin latitude|Origin longitude", ["52.011|5.011", "52.022|5.022"]),
        ("from_lat|from_lon", ["52.011|5.011", "52.022|5.022"]),
        ("Pickup address", ["1 Mill Lane", "2 Pier Road"]),
        ("Abholadresse", ["Mühlweg 1", "Kai 2"]),
    ],
)
def test_orders_with_their_own_pickup_places_are_refused_by_name(headers, rows):
    with pytest.raises(InputError, match=f"Row 3, column “{headers.split('|')[0]}”.*own pickup address"):
        read_text(listing(headers, *rows))
    assert len(read_text(listing(headers, *rows), ignore=headers.split("|")).customers) == 2


def test_one_pickup_place_for_all_orders_is_the_depot():
    depot = read_text(listing("pickup_lat|pickup_lng", "52.011|5.022", "52.011|5.022")).depot
    assert (depot.y, depot.x) == (52.011, 5.022)


@pytest.mark.parametrize(
    ("topic", "text", "options"),
    [
        ("column", listing("demand|Zorp", "1|5", "1|7"), {}),
        ("column", listing("demand|Gate|Access", "1|08:00|9-11h", "1|09:00|8:00-9:00"), {"columns": {"window": None}}),
        ("column", listing("Bread weight", "5"), {}),
        ("column", listing("demand|Fragile", "1|yes", "1|no"), {}),
        ("column", listing("demand", "1"), {"fleet": fleet_file("capacity|Zorp", "5|2")}),
        ("status", listing("status", "on hold", "open"), {}),
        ("urgent", listing("priority", "1", "3"), {}),
        ("unit", listing("Weight", "5"), {"fleet": fleet_file("Capacity (kg)", "50")}),
        ("unit", listing("kg", "5"), {"fleet": fleet_file("Capacity|Range", "50|90")}),
        ("unit", "x,y\n155000,463000\n", {}),
        ("order", "id,aa,bb\nA,21.0101,52.2301\nB,21.0303,52.2502\n", {}),
        ("order", 'id,gps\nA,"21.0101, 52.2301"\n', {}),
        ("order", "id,x,y\nA,21.0101,52.2301\n", {}),
    ],
)
def test_each_answer_settles_its_question_and_the_first_is_what_was_assumed(topic, text, options):
    first, chosen = reading(text, **options)
    question = next(question for question in first.questions if question.topic == topic)
    assert question.note in first.problem.notes
    assert question.values
    outcomes = []
    for choice in question.choices:
        try:
            again, _ = reading(text, **vars(answered(chosen, choice)))
        except InputError:
            outcomes.append(None)  # such as a break with no times
            continue
        assert (topic, question.column) not in [(other.topic, other.column) for other in again.questions]
        problem = again.problem
        outcomes.append((problem.customers, problem.fleet, problem.units, problem.travel))
    problem = first.problem
    assert outcomes[0] == (problem.customers, problem.fleet, problem.units, problem.travel)
    assert any(outcome not in (None, outcomes[0]) for outcome in outcomes)


def test_phone_numbers_and_postcodes_raise_no_question():
    found, _ = reading(listing("Phone|Zip|House no|Invoice no|service", "0301234567|10115|12|77|5"))
    assert found.questions == ()


@pytest.mark.parametrize("headers", ["alias|time", "time_window_start|time"])
def test_route4me_gives_the_service_in_seconds(headers):
    assert read_text(listing(headers, "28800|120")).customers[0].service == 2


def test_amounts_under_deliver_and_collect_are_loads_and_the_gross_weight_is_carried():
    (stop,) = read_text(listing("Collect|Deliver", "1|7")).customers
    assert (stop.name, stop.demand, stop.pickup) == ("", 7, 1)
    assert read_text(listing("Net weight|Gross weight", "5|6")).customers[0].demand == 6


def test_a_total_that_adds_up_the_positions_too_is_still_a_total():
    assert len(read_text("name,x,y,demand\nA,1,2,3\nB,4,5,6\nTotal,5,7,9\n").customers) == 2
    assert len(read_text("name,x,y,demand\nA,1,2,3\nB,4,5,6\nTotal,5,8,9\n").customers) == 3
