"""`crpso roads`: an OSRM server of one's own, from an OpenStreetMap extract."""

import argparse
import signal
import sys
from contextlib import suppress
from pathlib import Path

from crpso.errors import InputError, RoutingError
from crpso.travel.local_server import prepare, serving
from crpso.travel.programs import install_programs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("extract", nargs="?", type=Path, metavar="REGION.osm.pbf", help="an OpenStreetMap extract")
    parser.add_argument("--port", type=int, default=5000, metavar="N", help="on 127.0.0.1 (default: 5000)")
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
        _serve(arguments.extract, arguments.port)
    finally:
        signal.signal(signal.SIGTERM, usual_handler)
    return 0


def _serve(extract: Path, port: int) -> None:
    network = prepare(extract, lambda step: print(f"{step}…", file=sys.stderr))
    with suppress(KeyboardInterrupt), serving(network, port) as server:
        print(f"Roads are served at {server.url}", flush=True)
        print(f"Enter that on the Data page, or add --osrm {server.url}. Ctrl-C ends it.", file=sys.stderr)
        if (status := server.process.wait()) != 0:
            raise RoutingError(f"osrm-routed ended with status {status}. Start it again.")
