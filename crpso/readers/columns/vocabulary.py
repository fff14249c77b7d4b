"""The words of headers and of row types, by meaning, without accents.

English, French, German, Spanish and Portuguese, with the commonest Dutch and Italian.
"""

_WORDS = {
    "latitude": "lat lati latitude lattitude latitud latitudine breite breitengrad breedtegraad",
    "longitude": "lon lng long longi longitude longtitude longitud longitudine lange laenge langengrad laengengrad "
    "lengtegraad",
    "x": "x easting rechtswert ostwert abscisse",
    "y": "y northing hochwert nordwert ordonnee",
    "position": "coord coords coordinate coordinates coordonnee coordonnees koord koordinate koordinaten coordenada "
    "coordenadas coordinaten position pos posicion posicao location loc gps geo geom geometry wkt wgs standort "
    "ubicacion localisation localizacion localizacao geolocation",
    "demand": "dem demand demands demande demanda bedarf nachfrage domanda vraag",
    "weight": "weight weights wt wgt poids gewicht peso mass masse masa massa tonnage",
    "load": "load charge ladung carga payload carico",
    "quantity": "quantity qty quantite qte menge cantidad cant quantidade qtd qtde quantita aantal",
    "pieces": "pallets pallet palettes palette paletten palets pales paletes pallets parcels packages pkgs cartons "
    "boxes cases crates pieces pcs units items articles colis caisses unites pakete kisten kartons stuck stueck colli "
    "packstucke bultos cajas paquetes unidades piezas caixas pacotes volumes bottles",
    "amount": "amount size q",
    "volume": "volume vol volumen cube cubage cubagem cubicaje rauminhalt",
    "service": "service serv svc servicio servico servizio dwell unload unloading loading demora handling "
    "dechargement descarga "
    "atendimento atencion standzeit entlade entladung ablade haltezeit aufenthalt verweil bedien sosta scarico lostijd",
    "duration": "duration dur duree dauer duracion duracao durata duur",
    "open": "open opens opening start starts starting begin beginning ready debut ouverture ouvre beginn "
    "anfang offnung oeffnung offnet oeffnet inicio inicial "
    "apertura abertura abre comienzo inizio",
    "close": "close closes closing end ends ending due deadline finish cutoff fin fermeture ferme ende "
    "schluss schliessung schliesst cierre cierra fim fecho "
    "fechamento termino encerramento limite final fine chiusura eind einde sluiting",
    "earliest": "earliest early fruhestens fruehestens fruheste frueheste fruhester fruhste temprano temprana cedo",
    "latest": "latest late spatestens spaetestens spateste spaeteste spatester tard tardia",
    "from": "from after lower von ab desde ini minima van vanaf dalle et",
    "to": "to until till before by upper bis hasta ate jusqu alle lt tot",
    "window": "window windows tw timeframe slot creneau creneaux fenetre plage fenster ventana franja janela faixa "
    "horaire horaires horario horarios finestra fascia venster intervalo interval appointment termin",
    "time": "time times heure heures temps zeit zeiten uhrzeit uhr hora tiempo tempo ora orario tijd arrival arrivee "
    "ankunft llegada chegada hh mm hhmm",
    "date": "date day datum tag jour fecha dia data",
    "second": "2 second 2nd pm afternoon zweites nachmittag nachmittags deuxieme apres aprem segunda segundo tarde",
    "third": "3 4 5 third",
    "id": "id ids no nr n num number numero nro nummer code codigo cod codice ref reference referencia referenz key "
    "identifier identifiant identificador kennung index idx folio",
    "name": "name names nom nombre nome naam bezeichnung label title libelle raison razon razao company firma "
    "societe entreprise empresa enseigne business",
    "customer": "customer customers cust client clients cliente clientes kunde kunden klant stop stops shop store site "
    "node point place outlet account recipient consignee destinataire destinatario empfanger empfaenger magasin "
    "filiale tienda loja punto ponto parada arret stopp halt job visit visite visita order orders commande commandes "
    "auftrag auftrage bestell bestellung pedido pedidos shipment sendung",
    "delivery": "delivery deliveries deliver drop dropoff destination dest livraison livraisons liefer lieferung "
    "anlieferung zustell entrega entregas destino ziel consegna receiving reception recepcion recebimento annahme",
    "type": "type kind role category typ art rolle tipo categorie categoria kategorie soort",
    "depot": "depot depots depo warehouse hub dc entrepot lager zentrallager almacen deposito armazem bodega cedis cd "
    "magazzino magazijn",
    "origin": "origin origine origen origem source pickup pickups collection collecte enlevement ramasse abholung "
    "abhol recogida coleta recolha sender restaurant",
    "yard": "yard yards 3pl parking parkings parc cour hof hofe parkplatz parkplatze abstellplatz betriebshof patio "
    "patios aparcamiento estacionamiento estacionamento parque garage garagem cochera",
    "slots": "slots spaces places bays spots emplacements stellplatze stellplaetze platze plaetze plazas cupos vagas "
    "lugares posti",
    "capacity": "capacity cap capacite kapazitat kapazitaet capacidad capacidade capacita capaciteit nutzlast",
    "vehicle": "vehicle vehicles veh truck trucks vans fleet vehicule vehicules flotte camion camions camiones "
    "fahrzeug fahrzeuge fuhrpark lkw vehiculo vehiculos flota veiculo veiculos frota",
    "count": "count anzahl",
    "cost": "cost costs price value cout prix valeur montant kosten preis wert betrag coste costo precio valor importe "
    "custo preco eur usd gbp fee",
    "shift": "shift schicht arbeits turno jornada amplitude travail working work",
    "max": "max maximum maxi maximo maxima maximale most longest limit",
    "minutes": "min mins minute minutes minuten minutos mn",
    "hours": "h hr hrs hour hours std stunde stunden horas",
    "seconds": "s sec secs seconds sek sekunden secondes seg segundos",
    "mass unit": "kg kgs kilo kilos kilogram kilograms lb lbs pounds tonnes tons ton tonnen toneladas",
    "volume unit": "m3 cbm ft3 cuft litres liters liter litros",
    "filler": "1 0 t sur available disponible nb of the at in on for is per a as de du d la le l des del el do "
    "da das dos en em au plus "
    "mas mais der im am "
    "main central first 1st morning matin vormittag vormittags manana manha total gross brut brutto bruto "
    "gesamt needed required "
    "requested estimated est planned expected preferred deg degrees grad dd decimal 84 fixed fix fixe fijo fixo "
    "midnight since utile util waren",
    # A header with one of these words is about something else, whatever its other words.
    "other": "phone tel telephone telefon telefono telefone mobile fax zip postal postcode post plz cep cp house haus "
    "street rue strasse calle rua address adresse direccion endereco city ville stadt ciudad cidade country state "
    "driver fahrer chauffeur conductor motorista route tour tournee ruta rota break lunch pause pausa almuerzo almoco "
    "actual contract created updated distance km cm miles travel driving fahr trajet viaje level priority prioritat "
    "status sku product produit artikel producto produto invoice vat zone region area email contact contacto "
    "contato kontakt payment "
    "accuracy precision",
}

MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}

PLURAL_VEHICLES = {"vehicles", "trucks", "vans", "fleet", "vehicules", "fahrzeuge", "vehiculos", "veiculos", "camions"}
GERMAN = {"breite", "breitengrad", "lange", "langengrad", "laenge", "kunde", "menge", "gewicht", "von", "koordinaten"}
ROMANCE = {"nom", "nombre", "nome", "latitud", "cliente", "poids", "peso", "coordonnees", "coordenadas", "demanda"}
YES = {"1", "x", "y", "yes", "true", "oui", "vrai", "ja", "wahr", "si", "verdadero", "sim", "verdadeiro"}
NO = {"0", "n", "no", "false", "non", "faux", "nein", "falsch", "nao", "falso"}
TOTALS = {"total", "totals", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis", "somme", "totaux", "suma", "soma"}
