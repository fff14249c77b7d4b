"""A program written against a release keeps working: nothing that it offered goes, moves or becomes required."""

import json
from pathlib import Path

import pytest

from tests.public_surface import surface

RELEASES = sorted((Path(__file__).parent / "fixtures" / "surface").glob("*.json"))
TODAY = surface()


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def test_the_first_release_is_held():
    assert "5a19a64" in [path.stem for path in RELEASES]


def test_every_call_still_works(released):
    for name, old in released["parameters"].items():
        new = TODAY["parameters"][name]
        by_position = [parameter for parameter in old if parameter["kind"].startswith("POSITIONAL")]
        assert new[: len(by_position)] == by_position, name
        assert [parameter for parameter in old if parameter not in new] == [], name
        added = [parameter for parameter in new if parameter not in old and not parameter["kind"].startswith("VAR")]
        assert [parameter for parameter in added if parameter["default"] is None] == [], name


def test_every_attribute_is_still_there(released):
    for name, members in released["members"].items():
        assert set(members) - set(TODAY["members"][name]) == set(), name


def test_every_flag_still_takes_what_it_took(released):
    for command, flags in released["flags"].items():
        today = TODAY["flags"][command]
        for flag, old in flags.items():
            new = today[flag]
            assert new["takes"] == old["takes"], (command, flag)
            assert not new["choices"] or set(old["choices"]) <= set(new["choices"]), (command, flag)
        required = {flag for flag, new in today.items() if new["required"]}
        assert required <= {flag for flag, old in flags.items() if old["required"]}, command


@pytest.mark.parametrize("kind", ["variables", "pages"])
def test_every_variable_and_page_address_remains(released, kind):
    assert set(released[kind]) <= set(TODAY[kind])
