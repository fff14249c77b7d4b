"""The manual's tables of columns are held to the model's declared fields and to the readers' roles."""

import re
from pathlib import Path

import pytest

from crpso.model import Customer, VehicleType, Yard
from crpso.model.fields import fields_of
from crpso.readers.columns.column_roles import ROLES
from crpso.readers.columns.fleet_roles import FLEET_ROLES
from crpso.readers.templates import column_names

MANUAL = (Path(__file__).parents[2] / "docs" / "input-formats.md").read_text(encoding="utf-8")


def table_under(heading):
    section = MANUAL.split(f"## {heading}\n")[1].split("\n## ")[0]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in section.splitlines() if line.startswith("| `")]


@pytest.mark.parametrize(
    ("heading", "kinds", "roles"),
    [("The list's columns", (Customer, Yard), ROLES), ("The fleet's columns", (VehicleType,), FLEET_ROLES)],
)
def test_every_declared_field_is_a_column_that_is_read_and_documented(heading, kinds, roles):
    rows = table_under(heading)
    assert {name for kind in kinds for name in column_names(kind)} <= set(roles)
    assert {name for row in rows for name in re.findall(r"`(\w+)`", row[0])} <= set(roles)
    assert {name for row in rows for name in re.findall(r"`(\w+)`", row[0] + row[1])} >= set(roles)


def test_the_fleets_defaults_are_the_declared_ones():
    stated = {
        names.strip("`"): float(empty) for names, _, empty in table_under("The fleet's columns") if empty.isdigit()
    }
    declared = {name: field.default for name, field in fields_of(VehicleType).items() if field.default in (0, 1)}
    assert stated == declared
