"""Finds, or installs, OSRM's own programs, which come in the osrm-bindings wheel."""

import importlib.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import platformdirs

from crpso.errors import RoutingError

REQUIREMENT = "osrm-bindings>=26.10,<27"
WHEEL_PYTHON = (3, 12)


def find_programs() -> Path | None:
    """The wheel's `osrm` folder, with `bin` and `share` in it."""
    extra = importlib.util.find_spec("osrm")
    folders = [*((extra.submodule_search_locations or ()) if extra else ()), _own_folder() / "osrm"]
    return next((Path(folder) for folder in folders if any(Path(folder, "bin").glob("osrm-routed*"))), None)


def require_programs() -> Path:
    programs = find_programs()
    if programs is None:
        raise RoutingError("OSRM is not installed. Run `crpso roads --install` once; it takes 55 MB.")
    return programs


def install_programs() -> Path:
    """The wheel asks for Python 3.12, but its programs stand alone, so pip can unpack it for 3.11 too."""
    if found := find_programs():
        return found
    folder = _own_folder()
    python = "{}.{}".format(*max(sys.version_info[:2], WHEEL_PYTHON))
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft = Path(scratch, "wheel")
            options = ["--target", str(draft), "--python-version", python, "--only-binary", ":all:", "--no-deps"]
            pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "install", "--quiet"]
            done = subprocess.run([*pip, *options, REQUIREMENT], capture_output=True, text=True, errors="replace")
            if done.returncode:
                raise RoutingError(f"pip could not install {REQUIREMENT}:\n{done.stderr.strip()[-1000:]}")
            draft.replace(folder)
    except OSError as error:
        raise RoutingError(f"OSRM could not be installed in {folder}: {error.strerror}.") from error
    return require_programs()


def environment(programs: Path) -> dict[str, str]:
    """On Windows the programs find the wheel's libraries through PATH. LUA_PATH lets a profile build on OSRM's."""
    libraries = programs.parent / "osrm_bindings.libs"
    path = os.pathsep.join([str(libraries), os.environ.get("PATH", "")])
    return {**os.environ, "PATH": path, "LUA_PATH": f"{programs / 'share' / 'profiles' / '?.lua'};;"}


def _own_folder() -> Path:
    in_virtual_environment = sys.prefix != sys.base_prefix
    if in_virtual_environment:
        return Path(sys.prefix, "share", "crpso", "osrm")
    return platformdirs.user_cache_path("crpso", appauthor=False) / "osrm"
