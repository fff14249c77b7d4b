"""Prepares an OpenStreetMap extract for OSRM, and serves it on loopback."""

import hashlib
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from crpso.errors import InputError, RoutingError
from crpso.travel.cache import cache_folder
from crpso.travel.programs import environment, require_programs

HOST = "127.0.0.1"
SUFFIXES = (".pbf", ".osm", ".osm.bz2")
NETWORK = "region.osrm"  # given without its folder, since OSRM cuts ".osm" out of any part of a path


class LocalServer(NamedTuple):
    url: str
    process: "subprocess.Popen[bytes]"


def prepare(extract: Path, on_step: Callable[[str], None] = lambda step: None) -> Path:
    """The folder of the road network for cars. It is kept, and made again only when the extract or OSRM has changed."""
    if not extract.is_file():
        raise InputError(f"There is no file {extract}. Give an OpenStreetMap extract, such as REGION.osm.pbf.")
    if not extract.name.endswith(SUFFIXES):
        raise InputError(f"{extract.name} is no OpenStreetMap extract. Its name must end in {', '.join(SUFFIXES)}.")
    programs = require_programs()
    made_from = [extract.resolve(), *programs.glob("bin/osrm-extract*")]
    marks = repr([(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in made_from])
    folder = cache_folder() / "networks" / f"{extract.name}-{hashlib.sha256(marks.encode()).hexdigest()[:12]}"
    if folder.is_dir():
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft = Path(scratch, "network")
            draft.mkdir()
            on_step("Reading the streets")
            profile = programs / "share" / "profiles" / "car.lua"
            _run(programs, draft, "osrm-extract", "--profile", profile, "--output", NETWORK, extract.resolve())
            on_step("Preparing quick look-ups")
            _run(programs, draft, "osrm-contract", NETWORK)
            draft.replace(folder)
    except OSError as error:
        raise RoutingError(f"The road network could not be made in {folder.parent}: {error.strerror}.") from error
    return folder


@contextmanager
def serving(network: Path, port: int = 0, *options: str) -> Iterator[LocalServer]:
    """A running osrm-routed, which ends with the block. Port 0 takes any free one."""
    programs, port = require_programs(), _free(port)
    # At its usual verbosity OSRM logs every position that it is asked about.
    command = [str(programs / "bin" / "osrm-routed"), "--verbosity", "WARNING", "--ip", HOST, "--port", str(port)]
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            [*command, *options, NETWORK], cwd=network, stdout=log, stderr=log, env=environment(programs)
        )
        try:
            while not _listening(port):
                if process.poll() is not None:
                    raise RoutingError(f"osrm-routed could not start: {_last_words(log)}")
                time.sleep(0.05)
            yield LocalServer(f"http://{HOST}:{port}", process)
        finally:
            # It only reads its files, so it has nothing to finish.
            process.kill()
            process.wait()


def _run(programs: Path, folder: Path, name: str, *arguments: str | Path) -> None:
    command = [programs / "bin" / name, "--verbosity", "WARNING", *arguments]
    with tempfile.TemporaryFile() as log:
        if subprocess.run(command, cwd=folder, stdout=log, stderr=log, env=environment(programs)).returncode:
            raise RoutingError(
                f"{name} failed. Check that the extract is whole, has roads and fits in memory. {_last_words(log)}"
            )


def _last_words(log: IO[bytes]) -> str:
    log.seek(0)
    return "\n".join(log.read().decode(errors="replace").strip().splitlines()[-3:])


def _free(port: int) -> int:
    try:
        with socket.create_server((HOST, port)) as probe:
            return int(probe.getsockname()[1])
    except (OSError, OverflowError):
        raise InputError(f"Port {port} is in use or not allowed. Choose another with --port.") from None


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
