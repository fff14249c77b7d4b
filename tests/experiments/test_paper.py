from dataclasses import replace

import pytest

from crpso.experiments.paper import by_class, by_instance, class_of, paper_trials, published, run_rows
from crpso.experiments.tables import csv_table
from crpso.experiments.trial import Outcome
from tests.samples import four_customers

TRIALS = paper_trials([four_customers(name="R101"), four_customers(name="=1+1")], seeds=2)
DISTANCES = {"pso": 200, "crpso": 150, "hybrid": 100}
OUTCOMES = {index: Outcome(distance=DISTANCES[t.settings.method] * t.settings.seed) for index, t in enumerate(TRIALS)}


def test_classes_are_solomons():
    names = ["C101", "rc208", "R2_10_1", "R10", "City"]
    assert [class_of(name) for name in names] == ["C1", "RC2", "R2", "R10", "City"]


def test_the_gap_is_equation_30():
    row = by_instance(run_rows(TRIALS, OUTCOMES)).loc["R1", "R101"]
    assert (row["distance", "pso"], row["gap", "crpso"], row["gap", "hybrid"]) == (300, -25, -50)


def test_a_seed_counts_only_once_every_method_has_a_plan_for_it():
    table = by_instance(run_rows(TRIALS, {**OUTCOMES, 7: Outcome(failure="It broke.")}))
    assert table.loc["R1", "R101"]["distance"].to_dict() == DISTANCES
    assert by_instance(run_rows(TRIALS, {0: OUTCOMES[0]})).empty
    assert by_instance([]).empty


def test_there_is_no_gap_between_plans_that_serve_different_customers():
    classes = by_class(by_instance(run_rows(TRIALS, {**OUTCOMES, 0: replace(OUTCOMES[0], unserved=2)})))
    assert classes["gap", "crpso"].isna().to_dict() == {"=1+1": False, "R1": True}


def test_the_published_table_gives_the_papers_class_averages():
    assert len(published()) == 56
    printed = {"C1": -5.42, "C2": -5.45, "R1": -4.96, "R2": -3.55, "RC1": -1.54, "RC2": -4.33}
    assert by_class(published())["gap", "crpso"].to_dict() == pytest.approx(printed, abs=0.01)


def test_a_name_stays_text_in_the_csv():
    assert b"'=1+1,'=1+1,pso,1,200" in csv_table(run_rows(TRIALS, OUTCOMES))
