"""Columns are recognised by their words and their values. Every header here is made up."""

import pytest

from crpso.errors import InputError
from crpso.readers.report import ColumnsNeededError
from tests.readers.files import noted, read_column, read_columns, read_text, text_of

# id | name | latitude | longitude | demand | open | close | service
HEADERS = """
Customer ID|Customer Name|Latitude|Longitude|Order Weight (kg)|Earliest Arrival|Latest Arrival|Unloading time (min)
stop_no|stop_name|stop_lat|stop_lng|num_pallets|tw_start|tw_end|dwell_minutes
orderId|recipient|dropoffLat|dropoffLng|parcels|deliverAfter|deliverBefore|serviceDuration
#|Company|GPS Lat.|GPS Long.|Qty|Opens|Closes|Time at stop
ORDER_NO|SHIP_TO_NAME|DEST_LAT|DEST_LON|TOTAL_WT_LBS|RECEIVING_FROM|RECEIVING_UNTIL|STOP_DURATION
Ref|Account|Lat (deg)|Long (deg)|Cases|Open from|Open to|Service mins
location_id|location_name|location.latitude|location.longitude|load|earliest start|latest start|handling_time
custno|custname|geolat|geolon|totalweight|starttime|endtime|servicetime
Job number|Site|Y (lat)|X (lon)|Number of boxes|Not before|Not after|Duration
node|label|lat_dd|lon_dd|demand_kg|tw_min|tw_max|s_time (service)
Store #|Store|Lattitude|Longtitude|Units|Ready|Due|Unload
code|outlet|latitude_wgs84|longitude_wgs84|order_size|window_open|window_close|minutes on site
ID|NAME|LAT|LON|KG|ET|LT|SVC_TIME
shipment_ref|consignee|to_lat|to_lng|weight|delivery_time_from|delivery_time_to|service_time_minutes
N° client|Raison sociale|Latitude|Longitude|Poids brut (kg)|Heure d'ouverture|Heure de fermeture|Durée de service (min)
Référence|Nom du magasin|Lat.|Long.|Nombre de colis|Livraison au plus tôt|Livraison au plus tard|Temps de déchargement
code_client|enseigne|coord_lat|coord_lon|qté|début créneau|fin créneau|durée
Numéro|Destinataire|Latitude GPS|Longitude GPS|Nb palettes|De|À|Temps d'arrêt
Commande n°|Société|lat|lng|Quantité à livrer|Plage horaire début|Plage horaire fin|Durée visite
Kundennummer|Kundenname|Breitengrad|Längengrad|Bruttogewicht|Zeitfensterbeginn|Zeitfensterende|Entladezeit
Kd.-Nr.|Firma|Geogr. Breite|Geogr. Länge|Menge [Stk]|Anlieferung ab|Anlieferung bis|Standzeit (Min.)
Auftragsnr|Empfänger|GeoBreite|GeoLaenge|Anzahl Paletten|frühestens|spätestens|Servicedauer
Nr.|Filiale|Lat|Lon|Liefermenge|Öffnungszeit von|Öffnungszeit bis|Aufenthaltsdauer
ID|Bezeichnung|Breite|Länge|Bedarf|Früheste Ankunft|Späteste Ankunft|Bedienzeit
Lfd. Nr.|Kunde|Breitengrad|Laengengrad|Gewicht in kg|Startzeit|Endzeit|Stoppzeit
Código|Nombre del cliente|Latitud|Longitud|Peso (kg)|Hora de inicio|Hora de fin|Tiempo de servicio
Nº pedido|Razón social|LATITUD|LONGITUD|Bultos|Desde|Hasta|Tiempo de descarga (min)
id_cliente|cliente|lat_destino|lon_destino|demanda|ventana_inicio|ventana_fin|duración
Núm.|Tienda|Latitud|Longitud|Cantidad de cajas|Hora apertura|Hora cierre|Tiempo de atención
Folio|Nombre|Lat|Lng|Kilos|Hora mínima|Hora máxima|Minutos de servicio
Código do cliente|Nome|Latitude|Longitude|Peso bruto|Início da janela|Fim da janela|Tempo de atendimento
Nº|Razão social|Lat|Long|Qtde|Horário de abertura|Horário de fechamento|Duração (min)
cod_pedido|loja|latitude_entrega|longitude_entrega|volumes|hora_inicial|hora_final|tempo_servico
ID|Cliente|Latitude|Longitude|Quantidade|Das|Até|Tempo de parada
Code|Nom|Latitude|Longitude|Articles|Heure min|Heure max|Temps sur place
id|name|lat|lon|weight (t)|Available from|Available to|loading_time
id|name|lat|lon|delivery|min_time|max_time|ServTime
Klantnummer|Naam|Breedtegraad|Lengtegraad|Gewicht|Van|Tot|Lostijd
Codice|Nome|Latitudine|Longitudine|Quantità|Dalle|Alle|Durata sosta
""".strip().splitlines()
ROWS = [
    ["A7", "Mill", "52.1012", "5.2034", "12", "08:00", "10:30", "15"],
    ["B9", "Pier", "52.2045", "5.3067", "3", "13:00", "17:00", "5"],
]
DECOYS = {
    "Phone number": "0301234567",
    "Postal code": "10115",
    "House no": "12",
    "Order value": "199.5",
    "Amount due": "20.5",
    "Distance to depot": "14",
    "Service level": "2",
    "Lunch start": "12:00",
    "Order date": "2026-03-02",
    "Start date": "2026-03-02",
    "Ship to": "Main Street 4",
    "Vehicle": "1",
    "Driver name": "Made-up",
    "Länge (cm)": "120",
    "Customer type": "Retail",
    "Travel time": "22",
    "Nombre y apellido del contacto": "Made-up",
}


@pytest.mark.parametrize("headers", HEADERS)
@pytest.mark.parametrize("decoys", [{}, DECOYS], ids=["alone", "after decoys"])
def test_headers_in_five_languages_give_the_same_stop(headers, decoys):
    rows = [[*decoys, *headers.split("|")], *([*decoys.values(), *row] for row in ROWS)]
    stop = read_text(text_of(rows)).customers[0]
    assert (stop.id, stop.name, stop.y, stop.x) == ("A7", "Mill", 52.1012, 5.2034)
    assert (stop.demand, stop.windows, stop.service) == (12, ((480, 630),), 15)
    assert stop.extra == decoys


@pytest.mark.parametrize("header", DECOYS)
def test_a_decoy_fills_no_role_that_is_free(header):
    problem = read_columns([header], [DECOYS[header]], [DECOYS[header]], capacity=5)
    stop = problem.customers[0]
    assert (stop.demand, stop.windows, stop.service, stop.extra) == (0, (), 0, {header: DECOYS[header]})
    assert noted(problem, "Not used", header)
    assert len(problem.vehicles) == 2


@pytest.mark.parametrize(
    "headers",
    [
        "open,close,open2,close2",
        "From,To,From,To",
        "from,to,from.1,to.1",
        "TW1 start,TW1 end,TW2 start,TW2 end",
        "Vormittag von,Vormittag bis,Nachmittag von,Nachmittag bis",
        "Début matin,Fin matin,Début après-midi,Fin après-midi",
        "Apertura mañana,Cierre mañana,Apertura tarde,Cierre tarde",
        "AM open,AM close,PM open,PM close",
    ],
)
def test_a_second_window_is_kept(headers):
    stop = read_columns(headers.split(","), ["8:00", "12:00", "14:00", "17:00"]).customers[0]
    assert stop.windows == ((480, 720), (840, 1020))


@pytest.mark.parametrize(
    "header",
    ["Time slot", "Opening hours", "Créneau", "Öffnungszeiten", "Horario", "Janela de entrega", "Wunschzeit", "zzz"],
)
def test_a_range_in_one_cell_is_the_window(header):
    assert read_column(header, "08:00-12:00")[0].windows == ((480, 720),)


def test_of_two_demand_columns_the_one_used_is_named_and_can_be_overruled():
    problem = read_columns(["Pallets", "Weight"], [2, 300])
    assert problem.customers[0].demand == 300
    assert problem.customers[0].loads == {"pallets": 2}
    assert noted(problem, "also have a load in pallets")
    assert noted(read_columns(["Qty", "Weight"], [2, 300]), "demand is read from “Weight”", "Qty")
    assert read_columns(["Pallets", "Weight"], [2, 300], columns={"demand": "pallets"}).customers[0].demand == 2
    assert read_columns(["Pallets", "Weight"], [2, 300], columns={"demand": "none"}).customers[0].demand == 0


def test_the_delivery_position_is_preferred_to_the_pickup():
    problem = read_text("pickup_lat,pickup_lon,drop_lat,drop_lon\n52.0,5.0,52.1,5.2\n")
    assert (problem.customers[0].y, problem.customers[0].x) == (52.1, 5.2)
    assert noted(problem, "drop_lat", "pickup_lat")


def test_unknown_headers_are_judged_by_their_values_and_say_so():
    problem = read_text("asiakas;lev;pit;alku;loppu\nA;52,2301;21,0101;8:00;10:00\nB;52,2502;21,0303;9:00;12:00\n")
    stop = problem.customers[0]
    assert (stop.y, stop.x, stop.windows) == (52.2301, 21.0101, ((480, 600),))
    assert noted(problem, "“lev”", "latitude", "by its values")


def test_without_a_header_the_columns_are_asked_for_and_chosen_by_number():
    text = "Mill\t5.2034\t52.1012\t7\nPier\t5.3067\t52.2045\t3\n"
    with pytest.raises(ColumnsNeededError, match="Columns 2 and 3 look like degrees"):
        read_text(text)
    stops = read_text(text, columns={"name": 1, "lon": 2, "lat": "3", "demand": 4}).customers
    assert [(stop.name, stop.y, stop.demand) for stop in stops] == [("Mill", 52.1012, 7), ("Pier", 52.2045, 3)]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"colour": "lat"}, "cannot be the “colour”"),
        ({"demand": "Mass"}, "no column “Mass”"),
        ({"demand": "w", "volume": "w"}, "demand and volume"),
    ],
)
def test_a_wrong_choice_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        read_columns(["w"], [1], columns=columns)


@pytest.mark.parametrize(
    "head",
    [
        "Customer,Position,,Time window,,Weight\n,Lat,Lon,From,To,",
        "Customer,Lat,Lon,From,To,Weight\n,deg,deg,hh:mm,hh:mm,kg",
        "Deliveries,Monday,,,,\nCustomer,Lat,Lon,From,To,Weight",
        "Deliveries for 2 March, north\nPrinted: 01/03/2026, 17:40\n\nCustomer,Lat,Lon,From,To,Weight",
        "sep=,\nCustomer,Lat,Lon,From,To,Weight",
    ],
)
def test_the_header_is_found_under_titles_and_in_two_rows(head):
    (stop,) = read_text(f"{head}\nMill,52.1,5.2,8:00,9:00,4\n").customers
    assert (stop.name, stop.y, stop.x, stop.demand, stop.windows) == ("Mill", 52.1, 5.2, 4, ((480, 540),))


def test_a_volume_alone_is_what_the_capacity_limits():
    assert read_column("Volume (m³)", 2.5)[0].demand == 2.5
    problem = read_columns(["kg", "m3"], [100, 2.5], capacity=500)
    assert (problem.customers[0].demand, problem.customers[0].volume) == (100, 2.5)
    assert noted(problem, "volume", "no vehicle has a limit")
