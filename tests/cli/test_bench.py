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


def test_published_sets_are_read_as_their_records_were_set(capsys):
    """Out and back is 2 × √2, or 2 when each leg is rounded, or 2.8 when each is cut to one decimal."""
    for name in ("A", "B"):
        Path("sets", name).mkdir(parents=True)
        text = "CAPACITY: 9\nNODE_COORD_SECTION\n1 0 0\n2 1 1\nDEMAND_SECTION\n1 0\n2 5\n"
        Path("sets", name, "tiny.vrp").write_text(text)
    Path("sets/records.csv").write_text("set,instance,rounding,record\nA,tiny,round,2\nB,tiny,dimacs,2.5\n")

    def runs(folder, *flags):
        assert main(["bench", folder, "--methods", "crpso", "--json", *QUICK, *flags]) == 0
        return [
            (run["instance"], run["cost"], run["best_known"]) for run in json.loads(capsys.readouterr().out)["runs"]
        ]

    assert runs("sets") == [("A/tiny", 2, 2), ("B/tiny", 2.8, 2.5)]
    assert runs("sets/B") == runs("sets", "--match", "b") == [("B/tiny", 2.8, 2.5)]
    assert runs("sets/A", "--end", "open") == [("A/tiny", 1, None)]
    assert main(["bench", "sets", "--report"]) == 0
    rows = [[cell.strip() for cell in line.split("|")[1:3]] for line in capsys.readouterr().out.splitlines()]
    assert rows[-2:] == [["A", "0.000%"], ["B", "12.000%"]]
