"""`crpso roads`: an OSRM server of one's own, from an OpenStreetMap extract."""

import argparse
import signal
import sys
from contextlib import suppress
from pathlib import Path

from crpso.cli.progress import progress_bar
from crpso.errors import InputError, RoutingError
from crpso.geocoding.indexing import indexed
from crpso.travel.local_server import prepare, serving
from crpso.travel.programs import install_programs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("extract", nargs="?", type=Path, metavar="REGION.osm.pbf", help="an OpenStreetMap extract")
    parser.add_argument("--port", type=int, default=5000, metavar="N", help="on 127.0.0.1 (default: 5000)")
    parser.add_argument(
        "--profile", default="car", metavar="car|lorry|bike|FILE.lua", help="whose roads and speeds (default: car)"
    )
    parser.add_argument("--prepare", action="store_true", help="only prepare its roads and index its addresses")
    parser.add_argument("--install", action="store_true", help="first fetch OSRM with pip, unless it is there")


def run(arguments: argparse.Namespace) -> int:
    if arguments.install:
        print(f"OSRM is in {install_programs()}", file=sys.stderr)
    if arguments.extract is None:
        if arguments.install:
            return 0
        raise InputError("Name an OpenStreetMap extract: crpso roads REGION.osm.pbf")
    # Ending this process must end OSRM too, as Ctrl-C does.
    usual_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        network = prepare(arguments.extract, lambda step: print(f"{step}…", file=sys.stderr), arguments.profile)
        if arguments.prepare:
            with progress_bar() as report:
                indexed(arguments.extract, report)
        else:
            _serve(network, arguments.port)
    finally:
        signal.signal(signal.SIGTERM, usual_handler)
    return 0


def _serve(network: Path, port: int) -> None:
    with suppress(KeyboardInterrupt), serving(network, port) as server:
        print(f"Roads are served at {server.url}", flush=True)
        print(f"Enter that on the Data page, or add --osrm {server.url}. Ctrl-C ends it.", file=sys.stderr)
        if (status := server.process.wait()) != 0:
            raise RoutingError(f"osrm-routed ended with status {status}. Start it again.")
