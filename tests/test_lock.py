"""constraints.txt fixes a version of each dependency, inside the range that crpso allows."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]


def lines_of(name):
    return [line for line in (ROOT / name).read_text().splitlines() if line and not line.startswith("#")]


def test_every_dependency_is_locked_inside_its_range():
    locked = {
        canonicalize_name(line.partition("==")[0]): line.partition("==")[2] for line in lines_of("constraints.txt")
    }
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    needed = map(Requirement, [*lines_of("requirements.txt"), *(line for extra in extras.values() for line in extra)])
    for each in (each for each in needed if not each.marker):
        version = locked.get(canonicalize_name(each.name))
        assert version and version in each.specifier, f"run `make lock` for {each}"
