"""`crpso serve`: the dashboard."""

import argparse
import os
import socket
import sys

from crpso.errors import InputError

LOOPBACK = "127.0.0.1"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next one that is free")
    parser.add_argument("--host", metavar="H", default=LOOPBACK, help="any but the default, 127.0.0.1, serves others")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(arguments: argparse.Namespace) -> int:
    _require_free(arguments.host, arguments.port or 0)
    # Imported here, so that --help and mistakes answer at once.
    from streamlit.web import cli

    from crpso.dashboard.caretaker import shut_down, start_caretaker
    from crpso.dashboard.compiling import start_compiling
    from crpso.dashboard.files import APP_FOLDER
    from crpso.dashboard.maps import preload_maps
    from crpso.dashboard.operator import read_environment

    read_environment(shared=False)  # refuses a bad setting now, not at the first visit
    preload_maps()
    start_compiling()
    start_caretaker()
    no_screen = sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    flags = [f"--server.address={arguments.host}", f"--server.headless={arguments.no_browser or no_screen}"]
    if arguments.port:
        flags.append(f"--server.port={arguments.port}")
    # Streamlit takes the theme and the other settings from .streamlit/ beside app.py.
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="streamlit", standalone_mode=False)
    shut_down()
    return 0


def _require_free(host: str, port: int) -> None:
    if not 0 <= port <= 65_535:
        raise InputError(f"There is no port {port}. Choose one from 1 to 65535.")
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        where = f"{host}, port {port}" if port else host
        raise InputError(f"Cannot listen on {where}: {error.strerror}. Choose another --host or --port.") from error
