"""`--map`, as a planner runs it."""

import json

import pytest

from crpso.cli import main
from crpso.readers import read_as
from crpso.readers.options import ReadOptions
from tests.geocoding.made_up_map import point, write_extract

LIST = """id,Straße,Hausnummer,PLZ,Ort,lat,lon,kg
depot,Kirkkokatu,3,,,,,
A,MÜLLERSTR.,12,12345,Sampleton,,,4
B,Main Street,5,,Otherville,50.5,10.5,5
C,Mülerstraße,12,12345,Sampleton,,,6
D,,,12345,Sampleton,,,6
"""


def test_rows_with_only_an_address_are_placed_or_else_are_bad_rows(tmp_path, capsys):
    (tmp_path / "list.csv").write_text(LIST, encoding="utf-8")
    saved = tmp_path / "plan.json"
    command = ["solve", tmp_path / "list.csv", "--map", write_extract(tmp_path / "made-up.osm"), "--capacity", 50]
    assert main([*map(str, command)]) == 2
    said = capsys.readouterr().err
    assert "Row 5, column “Straße”: “Mülerstraße 12, 12345 Sampleton” names no street on the map" in said
    assert "Perhaps it is Müllerstraße 12, 12345 Sampleton at 50.008000, 10.003000" in said
    assert "Row 6, column “Straße”: the cell gives no address" in said

    assert main([*map(str, command), "--skip-bad-rows", "--iterations", "1", "--output", str(saved)]) == 0
    problem = json.loads(saved.read_text(encoding="utf-8"))["problem"]
    placed = [(place["x"], place["y"]) for place in (problem["depot"], *problem["customers"])]
    assert placed == [point("kirkko"), point("mueller"), (10.5, 50.5)]


@pytest.mark.parametrize(
    ("rows", "address"),
    [
        ("name,street,number\nA,Main Street,5", "Main Street 5"),
        ("nom,N°,rue,ville\nA,5 bis,Rue Haute,Sampleton", "Rue Haute 5 bis, Sampleton"),
        ("Nr,Straße,Ort\n1,Am Markt,Sampleton", "Am Markt, Sampleton"),
        ('name,address,city\nA,"5 Main Street, Sampleton",Sampleton', "5 Main Street, Sampleton"),
        ("name,address,number\nA,5 Main Street,7", "5 Main Street"),
    ],
)
def test_an_address_is_put_together_from_its_own_columns_only(rows, address):
    asked = []
    read_as(rows.encode(), ReadOptions(locate=lambda addresses: asked.extend(addresses) or [(10.0, 50.0)]))
    assert asked == [address]
