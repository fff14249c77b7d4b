"""The flags that place rows which have only an address."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from crpso.cli.progress import progress_bar
from crpso.geocoding import AddressBook, Locate, Point, Sources, look_up
from crpso.geocoding.streets import CREDIT, LICENCE_URL
from crpso.store import LOCAL_OWNER, data_folder
from crpso.travel.extracts import require_extract


def add_address_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("rows with only an address")
    group.add_argument("--map", type=Path, metavar="REGION.osm.pbf", help="place them offline, from this extract")
    group.add_argument("--geocoder", metavar="URL", help="send their addresses, only, to this Nominatim or Photon")


def locator_from(arguments: argparse.Namespace) -> Locate | None:
    sources = Sources(arguments.map, arguments.geocoder)
    if not sources:
        return None
    if sources.extract:
        require_extract(sources.extract)

    def locate(addresses: Sequence[str]) -> list[Point | str]:
        book = AddressBook(data_folder(), LOCAL_OWNER)
        with progress_bar() as report:
            answers = look_up(addresses, sources, book, report)
        placed = sum(answers[address].point is not None for address in addresses)
        print(f"Placed {placed:,} of {len(addresses):,} addresses. {CREDIT}, {LICENCE_URL}", file=sys.stderr)
        if book.fault:
            print(f"Note: {book.fault}", file=sys.stderr)
        return [answers[address].outcome for address in addresses]

    return locate
