"""Prepares an OpenStreetMap extract for OSRM, and serves it on loopback."""

import socket
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

from crpso.errors import InputError, RoutingError
from crpso.travel.cache import cache_folder
from crpso.travel.extracts import fingerprint, require_extract
from crpso.travel.programs import environment, require_programs

HOST = "127.0.0.1"
PROFILES = ("car", "lorry", "bike")
NETWORK = "region.osrm"  # given without its folder, since OSRM cuts ".osm" out of any part of a path


class LocalServer(NamedTuple):
    url: str
    process: "subprocess.Popen[bytes]"


def prepare(
    extract: Path,
    on_step: Callable[[str], None] = lambda step: None,
    profile: str = "car",
    stop: threading.Event | None = None,
) -> Path:
    """The folder of the road network, made again only when the extract, the profile or OSRM has changed.

    `profile` is one of PROFILES, or the path of a profile of the user's own.
    """
    require_extract(extract)
    programs = require_programs()
    script = _script(profile, programs)
    made_from = [extract.resolve(), *programs.glob("bin/osrm-extract*"), *[script] * (profile != "car")]
    folder = cache_folder() / "networks" / f"{extract.name}-{fingerprint(*made_from)}"
    if folder.is_dir():
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft = Path(scratch, "network")
            draft.mkdir()
            on_step("Reading the streets")
            _run(programs, draft, stop, "osrm-extract", "--profile", script, "--output", NETWORK, extract.resolve())
            on_step("Preparing quick look-ups")
            _run(programs, draft, stop, "osrm-contract", NETWORK)
            draft.replace(folder)
    except OSError as error:
        if folder.is_dir():  # another visitor was quicker
            return folder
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


def _script(profile: str, programs: Path) -> Path:
    shipped = programs / "share" / "profiles"
    ours = Path(__file__).with_name("profiles")
    known = {"car": shipped / "car.lua", "lorry": ours / "lorry.lua", "bike": shipped / "bicycle.lua"}
    script = known.get(profile) or Path(profile).resolve()
    if script.suffix != ".lua" or not script.is_file():
        raise InputError(
            f"There is no profile {profile}. Choose {', '.join(PROFILES)}, or an OSRM profile's .lua file."
        )
    return script


def _run(programs: Path, folder: Path, stop: threading.Event | None, name: str, *arguments: str | Path) -> None:
    command = [programs / "bin" / name, "--verbosity", "WARNING", *arguments]
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, env=environment(programs))
        try:
            while process.poll() is None:
                if stop and stop.is_set():
                    raise RoutingError("Preparing the roads was stopped.")
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.2)
        finally:
            process.kill()
            process.wait()
        if process.returncode:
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
