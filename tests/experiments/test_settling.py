import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from crpso import InputError, Settings
from crpso.experiments.findings import Findings
from crpso.experiments.saved_sweep import sweep_from, sweep_to_dict
from crpso.experiments.settling import MOST_SETTLING_SEEDS, next_round
from crpso.experiments.sweep import Axis, Sweep
from crpso.experiments.trial import Outcome, run_trial
from tests.samples import four_customers


def settled(means, noise, seed=0, most_runs=2_000):
    """Races settings whose true means are known. Cp counts them from 0."""
    random, outcomes = np.random.default_rng(seed), {}
    sweep = Sweep(four_customers(), Settings(), Axis("cp", tuple(range(len(means)))), Axis("cg", (2,)), seeds=3)
    while True:
        for index, ((cp, _), _) in list(enumerate(sweep.runs))[len(outcomes) :]:
            outcomes[index] = Outcome(cost=random.normal(means[cp], noise))
        findings = Findings(sweep, outcomes)
        if not (further := next_round(findings, most_runs)):
            return findings
        sweep = replace(sweep, further=sweep.further + further)


def test_further_seeds_go_only_to_the_contenders_and_find_the_best():
    findings = settled([1000, 1020, 1025, 1300, 1400], noise=20)
    seeds = Counter(trial.settings.cp for trial in findings.sweep.trials)
    assert (seeds[3], seeds[4]) == (3, 3)
    assert seeds[0] > 3
    assert [cell.point[0] for cell in findings.contenders] == [0]
    assert len({trial.settings for trial in findings.sweep.trials}) == len(findings.sweep.trials)


def test_settings_too_close_to_matter_are_settled_early_but_not_by_three_seeds():
    findings = settled([1000, 1000, 1000], noise=0.1)
    assert "Settled: it and 2 others differ by under 0.5%" in findings.verdict()
    assert len(findings.outcomes) == 3 * 6


@pytest.mark.parametrize(("most_runs", "runs"), [(2_000, 2 * MOST_SETTLING_SEEDS), (21, 20)])
def test_an_undecided_race_ends_at_its_limit_and_claims_nothing(most_runs, runs):
    findings = settled([1000, 1000], noise=50, most_runs=most_runs)
    assert (len(findings.outcomes), findings.settled) == (runs, False)


def test_looking_again_and_again_rarely_crowns_one_of_equal_settings():
    assert sum(len(settled([1000] * 4, 50, seed).contenders) == 1 for seed in range(40)) <= 2


def test_a_saved_sweep_comes_back_whole_and_a_newer_one_is_refused():
    settings = Settings(method="crpso", particles=2, iterations=3)
    sweep = Sweep(four_customers(), settings, Axis("cp", (1, 2)), Axis("cg", (2,)), 1, further=(((2, 2), 1),))
    outcomes = {0: run_trial(sweep.trials[0]), 2: Outcome(failure="It broke.")}
    saved = json.loads(json.dumps(sweep_to_dict(sweep, outcomes), allow_nan=False))
    assert sweep_from(sweep.problem, settings, saved) == (sweep, outcomes)
    with pytest.raises(InputError, match="newer crpso"):
        sweep_from(sweep.problem, settings, saved | {"format": 2})
    with pytest.raises(InputError, match=r"cannot be opened: sweep\.seeds"):
        sweep_from(sweep.problem, settings, saved | {"seeds": "three"})
