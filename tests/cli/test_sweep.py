import csv
import json
from pathlib import Path

import pytest

from crpso.cli import main

INSTANCE = str(Path(__file__).parents[2] / "assets" / "clustered.txt")
QUICK = ["--method", "crpso", "--particles", "10", "--iterations", "5"]


def test_each_run_is_the_one_that_solve_makes(capsys, tmp_path):
    grid = ["--cp", "1,2", "--cg", "0.5,2", "--seeds", "2", "--output", str(tmp_path / "runs.csv")]
    assert main(["sweep", INSTANCE, *QUICK, *grid, "--json"]) == 0
    runs = {(run["cp"], run["cg"], run["seed"]): run["distance"] for run in json.loads(capsys.readouterr().out)["runs"]}
    assert set(runs) == {(cp, cg, seed) for cp in (1, 2) for cg in (0.5, 2) for seed in (1, 2)}
    main(["solve", INSTANCE, *QUICK, "--cp", "1", "--cg", "0.5", "--seed", "2", "--json"])
    assert runs[1, 0.5, 2] == pytest.approx(json.loads(capsys.readouterr().out)["distance"])
    with (tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        assert sorted(float(row["distance"]) for row in csv.DictReader(file)) == sorted(runs.values())


def test_unserved_customers_show_in_the_table_and_the_status(capsys):
    assert main(["sweep", INSTANCE, *QUICK, "--inertia-start", "0.5,0.9", "--vehicles", "2", "--workers", "1"]) == 3
    assert "of the stops unserved" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--cp", "1,2", "--cg", "1,2", "--particles", "5,10"], "two settings at most"),
        (["--cp", "1,x"], "x is not a number"),
        (["--method", "milp"], "no swarm to tune"),
        (["--output", "runs.xlsx"], "Name a .csv file"),
    ],
)
def test_a_bad_sweep_is_refused_before_it_starts(capsys, flags, words):
    assert main(["sweep", INSTANCE, *flags]) == 2
    assert words in capsys.readouterr().err
