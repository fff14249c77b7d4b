"""A made-up extract with the kinds of address that real ones have. No such places exist."""

from xml.sax.saxutils import quoteattr

# Street, number, postcode, town, and the position in thousandths of a degree east and north of 10° E, 50° N.
HOUSES = {
    "main": ("Main Street", "5", "12345", "Sampleton", 1, 1),
    "main shop": ("Main Street", "5", "", "", 1.2, 1),
    "main 7a": ("Main Street", "7A", "12345", "Sampleton", 4, 1),
    "main range": ("Main Street", "11-13", "12345", "Sampleton", 8, 1),
    "other main": ("Main Street", "5", "54321", "Otherville", 300, 1),
    "untagged": ("Saint Anne's Road", "2", "", "", 2, 5),
    "mueller": ("Müllerstraße", "12", "12345", "Sampleton", 3, 8),
    "fifth": ("5th Avenue", "12", "12345", "Sampleton", 6, 6),
    "125th": ("125th Avenue", "1", "12345", "Sampleton", 6, 9),
    "kirkko": ("Kirkkokatu", "3", "12345", "Sampleton", 9, 4),
    "lenina": ("улица Садовая", "8", "12345", "Sampleton", 9, 8),
    "polish": ("Żółta", "4", "12-345", "Sampleton", 1, 9),
    "chinese": ("中山路", "100", "", "Sampleton", 5, 3),
    "british": ("Mill Lane", "9", "ZZ1A 1AA", "Sampleton", 7, 3),
}


def point(name):
    return position(*HOUSES[name][4:])


def position(east, north):
    return round(10 + east / 1000, 6), round(50 + north / 1000, 6)


def tags(**given):
    return "".join(f"<tag k={quoteattr(k.replace('_', ':'))} v={quoteattr(v)}/>" for k, v in given.items() if v)


def write_extract(path):
    nodes = [
        (east, north, tags(addr_street=street, addr_housenumber=number, addr_postcode=postcode, addr_city=town))
        for street, number, postcode, town, east, north in HOUSES.values()
    ]
    nodes += [(5, 5, tags(place="town", name="Sampleton", name_sv="Provstad"))]
    nodes += [(300, 5, tags(place="village", name="Otherville"))]
    first = len(nodes) + 1
    nodes += [(east, north, "") for east, north in [(20, 20), (22, 20), (22, 22), (30, 20), (32, 20), (32, 22)]]
    nodes += [(east, north, "") for east, north in [(0, 4), (9, 4), (0, 7), (9, 7)]]
    ways = [
        ([0, 1, 2, 0], tags(building="yes", addr_street="Quay Road", addr_housenumber="1")),
        ([3, 4, 5, 3], ""),
        ([6, 7], tags(highway="primary", name="Kirkkokatu", name_sv="Kyrkogatan")),
        ([8, 9], tags(highway="residential", name="Empty Crescent")),
    ]
    lines = [
        '<node id="{}" lon="{}" lat="{}">{}</node>'.format(number, *position(east, north), text)
        for number, (east, north, text) in enumerate(nodes, 1)
    ]
    for number, (corners, text) in enumerate(ways, 1):
        lines += [f'<way id="{number}">', *(f'<nd ref="{first + corner}"/>' for corner in corners), text, "</way>"]
    courtyard = tags(type="multipolygon", addr_street="Quay Road", addr_housenumber="3")
    lines.append(f'<relation id="1"><member type="way" ref="2" role="outer"/>{courtyard}</relation>')
    path.write_text("\n".join(['<osm version="0.6">', *lines, "</osm>"]), encoding="utf-8")
    return path
