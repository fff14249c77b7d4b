import json
from dataclasses import replace

import pytest

from crpso.errors import InputError
from crpso.experiments.bench import bench_trials, standings
from crpso.experiments.bench_table import by_instance, summary
from crpso.experiments.results_file import ResultsFile
from crpso.experiments.trial import Outcome, Trial
from crpso.model import Route, VehicleType, check
from crpso.solvers import Settings
from tests.exports.samples import FORMAT_1
from tests.samples import four_customers

TRIAL = Trial(four_customers(), Settings(time_limit=5, threads=1))
BEST = Outcome.of(check(TRIAL.problem, [Route(1, ("A", "B"), "East"), Route(2, ("C", "D"), "West")]), 5.0)


@pytest.fixture
def path(tmp_path):
    ResultsFile(tmp_path / "results.jsonl").add(TRIAL, BEST)
    return tmp_path / "results.jsonl"


def test_a_run_is_found_by_its_data_and_not_by_its_name(path):
    results = ResultsFile(path)
    assert results.find(replace(TRIAL, problem=four_customers(name="renamed"))) == BEST
    others = [
        replace(TRIAL, problem=four_customers(end="open")),
        replace(TRIAL, problem=four_customers(yards=[replace(yard, slots=2) for yard in TRIAL.problem.yards])),
        replace(TRIAL, peer="vroom"),
        *(replace(TRIAL, settings=replace(TRIAL.settings, **change)) for change in ({"seed": 2}, {"pooling": False})),
    ]
    assert [results.find(trial) for trial in others] == [None] * len(others)


def test_a_line_cut_short_loses_only_its_own_run(path):
    second, third = (replace(TRIAL, settings=replace(TRIAL.settings, seed=seed)) for seed in (2, 3))
    ResultsFile(path).add(second, BEST)
    path.write_bytes(path.read_bytes()[:-40])
    ResultsFile(path).add(third, BEST)
    assert [ResultsFile(path).find(trial) for trial in (TRIAL, second, third)] == [BEST, None, BEST]


def test_stored_routes_are_checked_again(path):
    path.write_text(path.read_text().replace('"West"', '"East"'))
    assert "slots for 1 but takes 2" in ResultsFile(path).find(TRIAL).failure


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,x,y", "not a results file"),
        (json.dumps({"crpso": "bench results", "format": 3}), "has format 3"),
        (json.dumps({"crpso": "bench results", "format": 1}) + '\n{"entrant": "pso"}', "Line 2 .* is damaged"),
    ],
)
def test_another_file_is_refused(path, text, words):
    path.write_text(text)
    with pytest.raises(InputError, match=words):
        ResultsFile(path)


def test_an_ablation_shares_its_peers_runs():
    usual, ablated = (
        bench_trials([TRIAL.problem], ["hybrid", "vroom"], settings, seeds=1)
        for settings in (Settings(), Settings(cp=0, pooling=False))
    )
    assert usual[1] == ablated[1]
    labels = [standing.label for standing in standings((trial, BEST) for trial in [*usual, ablated[0]])]
    assert labels == ["hybrid, 5 s", "vroom, 5 s", "hybrid, 5 s, cp 0, no pooling"]


def test_failures_and_unserved_customers_are_shown_and_flatter_no_mean():
    problems = [four_customers(name=name) for name in ("one", "two", "three")]
    trials = bench_trials(problems, ["hybrid", "vroom"], Settings(), seeds=1)
    longer = replace(BEST, distance=33, cost=33)
    outcomes = [BEST, longer, BEST, replace(BEST, distance=5, cost=5, unserved=2), BEST, Outcome(failure="It broke.")]
    table, best_known = standings(zip(trials, outcomes, strict=True)), {"one": 30, "two": 30, "three": 31}
    lines = [" ".join(line.split()) for line in summary(table, best_known).splitlines()]
    assert lines[2] == "| hybrid, 5 s | 3 of 3 | 30.00 | -1.075% | – | 5.00 |"
    assert lines[3] == "| vroom, 5 s | 1 of 3 | 33.00* | 10.000%* | +10.000%* | 5.00 |"
    assert lines[-3:] == [
        "- vroom, 5 s, on two: 2 unserved.",
        "- vroom, 5 s, on three: It broke.",
        "- New best for three: 30.000, against 31.00 (hybrid, 5 s, seed 1).",
    ]
    last_column = [line.split("|")[-2].strip() for line in by_instance(table, best_known).splitlines()[2:]]
    assert last_column == ["33.00", "2 unserved", "no plan"]


def test_results_of_format_1_are_still_found():
    results = ResultsFile(FORMAT_1 / "bench.jsonl")
    assert results.find(TRIAL) == BEST
    assert results.find(replace(TRIAL, peer="vroom")).failure == "It gave no answer."


def test_a_file_leaves_format_1_only_for_a_run_that_the_first_release_would_misread(tmp_path):
    path = tmp_path / "results.jsonl"
    path.write_bytes((FORMAT_1 / "bench.jsonl").read_bytes())
    ResultsFile(path).add(replace(TRIAL, peer="ortools"), BEST)
    header, *_, added = map(json.loads, path.read_text().splitlines())
    assert (header["format"], set(added["routes"][0])) == (1, {"vehicle", "stops", "yard"})

    twice = Trial(four_customers(fleet=(VehicleType(count=1, capacity=9, max_trips=2),)), TRIAL.settings)
    reloading = Outcome.of(check(twice.problem, [Route(1, tuple("ABCD"), "West", ("C",))]), 1.0)
    assert reloading.complete
    for trial, outcome in ((twice, reloading), (replace(TRIAL, peer="pyvrp"), BEST)):
        path.write_bytes((FORMAT_1 / "bench.jsonl").read_bytes())
        ResultsFile(path).add(trial, outcome)
        assert json.loads(path.read_text().splitlines()[0])["format"] == 2
        assert (ResultsFile(path).find(TRIAL), ResultsFile(path).find(trial)) == (BEST, outcome)


def test_a_stop_left_out_at_its_penalty_is_in_the_cost():
    first, *others = TRIAL.problem.customers
    problem = four_customers(customers=(replace(first, penalty=7), *others))
    outcome = Outcome.of(check(problem, [Route(1, ("B",), "East"), Route(2, ("C", "D"), "West")]), 1.0)
    assert outcome.complete and outcome.cost == outcome.distance + 7
