"""OpenStreetMap extracts, and the names under which what is made from them is cached."""

import hashlib
from pathlib import Path

from crpso.errors import InputError

SUFFIXES = (".pbf", ".osm", ".osm.bz2")


def require_extract(extract: Path) -> None:
    try:
        found = extract.is_file()
    except OSError:
        found = False
    if not found:
        raise InputError(f"There is no file {extract}. Give an OpenStreetMap extract, such as REGION.osm.pbf.")
    if not extract.name.endswith(SUFFIXES):
        raise InputError(f"{extract.name} is no OpenStreetMap extract. Its name must end in {', '.join(SUFFIXES)}.")


def fingerprint(*files: Path) -> str:
    """Changes when any of the files does."""
    marks = repr([(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in files])
    return hashlib.sha256(marks.encode()).hexdigest()[:12]
