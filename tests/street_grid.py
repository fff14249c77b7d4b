"""A made-up town whose right answers are known, as an OpenStreetMap file and as problems.

12 × 12 corners, 200 m apart, on the equator. The southern street runs one way, to the east.
An island with a slow street of its own lies 2 km to the east, with no bridge.
"""

from itertools import product

import pytest

from crpso.model import Customer, Depot, Problem, VehicleType, Yard
from crpso.travel import GreatCircles
from crpso.travel.local_server import prepare
from crpso.travel.programs import find_programs

SIDE = 12
BLOCK_KM = 0.2
KMH = 28.8  # OSRM's car profile drives at four fifths of the signed 36 km/h
ISLAND_EAST = 21
TREES = "Alder Birch Cedar Damson Elder Fir Ginkgo Hazel Ironwood Juniper Kapok Larch"
STREET_NAMES = [f"{tree} Street" for tree in TREES.split()]


def at(east, north):
    """The position so many blocks from the south-west corner, on the ellipsoid that OSRM measures on."""
    return {"x": round(10 + east * BLOCK_KM / 111.3195, 6), "y": round(north * BLOCK_KM / 110.5743, 6)}


def write_map(path, one_way=True, side=SIDE, addresses=False):
    """With `addresses`, the streets that run east have names, and a house at the middle of each block."""
    streets = [[(east, north) for east in range(side)] for north in range(side)]
    streets += [[(east, north) for north in range(side)] for east in range(side)]
    streets += [[(ISLAND_EAST, north) for north in range(4)]]
    ids = {corner: number for number, corner in enumerate(sorted({c for street in streets for c in street}), 1)}
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    lines += ['<node id="{}" version="1" lon="{x}" lat="{y}"/>'.format(ids[c], **at(*c)) for c in ids]
    for number, (east, north) in enumerate(product(range(side - 1), range(side)) if addresses else (), len(ids) + 1):
        tags = {"street": STREET_NAMES[north], "housenumber": east + 1, "city": "Sampleton"}
        lines += ['<node id="{}" version="1" lon="{x}" lat="{y}">'.format(number, **at(east + 0.5, north))]
        lines += [*(f'<tag k="addr:{key}" v="{value}"/>' for key, value in tags.items()), "</node>"]
    for number, street in enumerate(streets, 1):
        signed = 18 if street is streets[-1] else 36
        tags = {"highway": "residential", "maxspeed": signed, "oneway": "yes" if one_way and number == 1 else "no"}
        tags |= {"name": STREET_NAMES[number - 1]} if addresses and number <= side else {}
        lines += [f'<way id="{number}" version="1">', *(f'<nd ref="{ids[corner]}"/>' for corner in street)]
        lines += [*(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()), "</way>"]
    path.write_text("\n".join([*lines, "</osm>"]))
    return path


def network(folder, **layout):
    """The town, prepared for OSRM inside `folder`."""
    if not find_programs():
        pytest.skip("run `crpso roads --install` (as `make test` does) to test against a real OSRM")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CRPSO_DATA_DIR", str(folder))
        return prepare(write_map(folder / "town.osm", **layout))


def write_list(path, problem):
    """The problem as a planner's list."""
    rows = [
        f"{place.id},{place.kind},{place.y},{place.x},"
        + {"depot": ",,9,30", "customer": "1,,,", "yard": ",9,,"}[place.kind]
        for place in problem.places
    ]
    path.write_text("\n".join(["id,type,lat,lon,demand,slots,vehicles,capacity", *rows]))
    return path


def town(**stops):
    """A problem with these customers, each as (east, north) in blocks. The depot is on the one-way street."""
    return Problem(
        name="made-up town",
        coordinates="geographic",
        travel=GreatCircles(),
        depot=Depot(id="depot", **at(0.5, 0)),
        customers=[Customer(id=name, demand=1, **at(*spot)) for name, spot in stops.items()],
        yards=[Yard(id="yard", slots=9, **at(10.5, 11))],
        fleet=[VehicleType(count=9, capacity=30)],
        end="yard",
    )


def busy_town(customers=121):
    """A customer in the middle of each block of the two-way streets that run east."""
    spots = [(east + 0.5, north) for north, east in product(range(1, SIDE), range(SIDE - 1))]
    return town(**{f"c{number}": spot for number, spot in enumerate(spots[:customers])})
