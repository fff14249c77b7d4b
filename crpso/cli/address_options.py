"""The flags that place rows which have only an address."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from crpso.cli.progress import progress_bar
from crpso.geocoding import AddressBook, Point, Sources, look_up
from crpso.readers.options import Locate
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
        if book.fault:
            print(f"Note: {book.fault}", file=sys.stderr)
        return [answers[address].outcome for address in addresses]

    return locate
