"""Shows that reading grows linearly with the number of stops, and that a file over the limit is refused quickly.

python -m benchmarks.reading
"""

import io
import json
import random
import statistics
import sys
import time
from collections.abc import Callable
from contextlib import suppress

import xlsxwriter

from crpso.errors import InputError
from crpso.readers import read

SIZES = (1_250, 2_500, 5_000, 10_000)
OVER_THE_LIMIT = 100_000
REPEATS = 5
MOST_GROWTH = 1.5  # of the time for each stop, from the smallest size to the largest
HEADER = ["id", "name", "lat", "lon", "weight", "open", "close", "service", "address"]


def stops(count: int) -> list[list[str | float]]:
    draw = random.Random(count)
    rows: list[list[str | float]] = []
    for number in range(count):
        position = [round(draw.uniform(52, 52.5), 6), round(draw.uniform(5, 5.8), 6)]
        hour, minute = draw.randrange(7, 15), draw.randrange(60)
        window = [f"{hour}:{minute:02}", f"{hour + 3}:{minute:02}"]
        rows.append([f"S{number}", f"Shop {number}", *position, draw.randrange(1, 90), *window, 5, f"{number} Road"])
    return rows


def as_csv(count: int) -> bytes:
    lines = (";".join(map(str, row)).replace(".", ",") for row in stops(count))
    return "\n".join([";".join(HEADER), *lines]).encode()


def as_workbook(count: int) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([HEADER, *stops(count)]):
            sheet.write_row(at, 0, row)
    return out.getvalue()


def as_geojson(count: int) -> bytes:
    records = [dict(zip(HEADER, row, strict=True)) for row in stops(count)]
    points = [{"type": "Point", "coordinates": [record.pop("lon"), record.pop("lat")]} for record in records]
    features = [{"geometry": point, "properties": record} for point, record in zip(points, records, strict=True)]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def as_solomon(count: int) -> bytes:
    rows = (f"{n} {7 * n % 500} {13 * n % 499} {n % 40 + 1} {n % 900} {n % 900 + 600} 10" for n in range(1, count + 1))
    return "\n".join(["NUMBER CAPACITY", "2500 200", "0 250 250 0 0 5000 0", *rows]).encode()


def seconds(content: bytes, refused: bool = False) -> float:
    """The processor time of a reading, which includes sizing the fleet where the file gives none."""
    start, problem = time.process_time(), None
    with suppress(InputError):
        problem = read(content, depot="52.25,5.4", capacity=800)
    if (problem is None) != refused:
        sys.exit("A file was read that should be refused, or the other way round.")
    return time.process_time() - start


def main() -> int:
    formats: dict[str, Callable[[int], bytes]] = {
        "CSV": as_csv,
        "Workbook": as_workbook,
        "GeoJSON": as_geojson,
        "Solomon": as_solomon,
    }
    titles = ["Format", *(f"{size:,} stops" for size in SIZES), "Growth for each stop", f"Refusing {OVER_THE_LIMIT:,}"]
    print(f"| {' | '.join(titles)} |\n{'|---' * len(titles)}|")
    growths = []
    for name, make in formats.items():
        files = [make(size) for size in SIZES]
        # The sizes take turns, so that all meet the same noise.
        rounds = [[seconds(content) for content in files] for _ in range(REPEATS)]
        times = [statistics.median(size) for size in zip(*rounds, strict=True)]
        growths.append(times[-1] / SIZES[-1] / (times[0] / SIZES[0]))
        refusal = seconds(make(OVER_THE_LIMIT), refused=True)
        print(f"| {name} | {' | '.join(f'{t:.2f} s' for t in times)} | {growths[-1]:.2f} × | {refusal:.2f} s |")
    return int(max(growths) > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
