"""Indexing made-up extracts of growing size, and placing 1,000 addresses in each: python -m benchmarks.addresses

It exits with 1 if an address is misplaced, if 1,000 take over 10 s, or if indexing grows much faster than the extract.
"""

import argparse
import multiprocessing
import os
import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import osmium
from osmium.osm.mutable import Node, Way

from crpso.geocoding import AddressBook, Point, Sources, look_up
from crpso.geocoding.answers import kilometres
from crpso.geocoding.indexing import indexed

HOUSES_A_STREET, STREETS_A_TOWN, ADDRESSES = 25, 200, 1_000
MOST_SECONDS, MOST_GROWTH = 10.0, 1.5
SYLLABLES = [consonant + vowel for consonant in "bdfghklmnprstv" for vowel in "aeiou"]
MEGABYTE = 1e6 if sys.platform == "darwin" else 1e3  # in ru_maxrss's unit


def name(seed: str) -> str:
    return "".join(random.Random(seed).choices(SYLLABLES, k=4)).capitalize()


def street_name(street: int) -> str:
    """One in ten has the name of a street in every other town."""
    return f"{name(f'street {street if street % 10 else street % STREETS_A_TOWN}')} Street"


def town_name(street: int) -> str:
    return name(f"town {street // STREETS_A_TOWN}")


def position(street: int, house: int) -> Point:
    town, row = divmod(street, STREETS_A_TOWN)
    return 10 + town % 30 * 0.1 + house * 0.0004, 45 + town // 30 * 0.3 + row * 0.001


def write_extract(path: Path, streets: int) -> None:
    """Each house is a building with four corners, as most are in real extracts."""
    houses = [(street, house) for street in range(streets) for house in range(HOUSES_A_STREET)]
    with osmium.SimpleWriter(path) as writer:
        for at, (street, house) in enumerate(houses):
            x, y = position(street, house)
            for corner, (east, north) in enumerate([(-1, -1), (1, -1), (1, 1), (-1, 1)], 1):
                writer.add_node(Node(id=4 * at + corner, location=(x + east / 1e4, y + north / 1e4)))
        for at, (street, house) in enumerate(houses):
            if not house:
                tags = {"building": "yes", "addr:street": street_name(street), "addr:city": town_name(street)}
            corners = [4 * at + corner for corner in (1, 2, 3, 4, 1)]
            writer.add_way(Way(id=at + 1, nodes=corners, tags=tags | {"addr:housenumber": str(house + 1)}))
        for street in range(streets):
            kerb = [4 * (street * HOUSES_A_STREET + house) + 1 for house in range(HOUSES_A_STREET)]
            tags = {"highway": "residential", "name": street_name(street)}
            writer.add_way(Way(id=len(houses) + street + 1, nodes=kerb, tags=tags))


def index(extract: Path) -> tuple[float, float, float, float]:
    """Seconds on the clock and on the processor, the process's peak in MB, and the index's size in MB."""
    started, used = time.perf_counter(), time.process_time()
    size = indexed(extract).stat().st_size
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MEGABYTE
    return time.perf_counter() - started, time.process_time() - used, peak, size / 1e6


def place(extract: Path, streets: int) -> tuple[float, int, int]:
    """Seconds, and how many were placed rightly and wrongly. One in five has a typo, and should not be placed."""
    chance, wanted = random.Random(1), {}
    for number, at in enumerate(chance.sample(range(streets * HOUSES_A_STREET), ADDRESSES)):
        street, house = divmod(at, HOUSES_A_STREET)
        typed = street_name(street).replace("Street", chance.choice(["Street", "St", "ST."]))
        typed = typed if number % 5 else typed[:2] + typed[3:]
        wanted[f"{house + 1} {typed}, {town_name(street)}"] = position(street, house)
    started = time.perf_counter()
    answers = look_up(wanted, Sources(extract), AddressBook(extract.parent, "benchmark"))
    right = [kilometres(found.point, wanted[text]) < 0.01 for text, found in answers.items() if found.point]
    return time.perf_counter() - started, sum(right), len(right) - sum(right)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--houses", type=int, nargs="+", default=[25_000, 100_000, 400_000])
    print("| Addresses | Extract | Indexing | Processor | Peak memory | Index | 1,000 placed in | Right | Wrong |")
    print("|---|---|---|---|---|---|---|---|---|")
    each, passed = [], True
    for houses in parser.parse_args().houses:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["CRPSO_DATA_DIR"] = folder
            extract, streets = Path(folder, "made-up.osm.pbf"), houses // HOUSES_A_STREET
            # Each step has a process of its own, so that the peak is the indexing's alone.
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as apart:
                apart.submit(write_extract, extract, streets).result()
                seconds, used, peak, size = apart.submit(index, extract).result()
                placing, right, wrong = apart.submit(place, extract, streets).result()
            print(
                f"| {houses:,} | {extract.stat().st_size / 1e6:.1f} MB | {seconds:.1f} s | {used:.1f} s | "
                f"{peak:.0f} MB | {size:.0f} MB | {placing:.1f} s | {right} | {wrong} |",
                flush=True,
            )
        each.append(used / houses)
        passed = passed and placing <= MOST_SECONDS and not wrong and right == ADDRESSES * 4 // 5
    print(f"Each address of the last extract took {each[-1] / each[0]:.2f} times as long to index as of the first.")
    return 0 if passed and each[-1] / each[0] <= MOST_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
