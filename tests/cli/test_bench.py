import json
from pathlib import Path

import pytest

from crpso.cli import main

ASSETS = str(Path(__file__).parents[2] / "assets")
QUICK = ["--particles", "10", "--iterations", "5", "--time-limit", "0.3", "--workers", "1"]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bench(*flags):
    return main(["bench", ASSETS, "--match", "clust*", *flags])


def stored():
    _, *lines = Path("bench-results.jsonl").read_text().splitlines()
    return [(record["entrant"], record["settings"]["seed"]) for record in map(json.loads, lines)]


def test_it_resumes_runs_again_on_request_and_compares_settings(capsys):
    assert bench("--methods", "crpso", *QUICK) == 0
    assert bench("--methods", "crpso", "--seeds", "2", *QUICK) == 0
    assert stored() == [("crpso", 1), ("crpso", 2)]
    assert bench("--methods", "crpso", "--again", "crpso", *QUICK) == 0
    assert bench("--methods", "crpso", "--cp", "0", *QUICK) == 0
    assert len(stored()) == 4
    capsys.readouterr()
    assert bench("--report", "--json") == 0
    label = "crpso, 0.3 s, particles 10, iterations 5"
    runs = [(run["label"], run["seed"]) for run in json.loads(capsys.readouterr().out)["runs"]]
    assert runs == [(label, 1), (label, 2), (f"{label}, cp 0", 1)]


def test_a_peer_stands_beside_our_method(capsys):
    pytest.importorskip("pyvrp")
    assert bench("--methods", "crpso,pyvrp-nearest", "--output", "table.md", *QUICK) == 0
    assert capsys.readouterr().out.count("1 of 1") == 2
    assert "| clustered " in Path("table.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--methods", "magic"], "no method or peer magic"),
        (["--match", "nothing*"], "No file in"),
        (["--methods", "pso", "--again", "crpso"], "not among the methods"),
        (["--report"], "has no runs on this data"),
        (["--results", "absent/results.jsonl"], "Cannot write the results file"),
    ],
)
def test_bad_options_are_refused(capsys, flags, words):
    assert bench(*flags) == 2
    assert words in capsys.readouterr().err
