import numpy as np
import pytest
from scipy import stats

from crpso.experiments.findings import Findings
from crpso.experiments.noise import behind_best, mean_difference
from crpso.experiments.sweep import Axis, Sweep
from crpso.experiments.trial import Outcome
from crpso.model import Route
from crpso.solvers import Settings
from tests.samples import four_customers, sample_with


def findings(*cells, problem=None):
    """Each cell is a list with a distance or an Outcome for each seed. Cp counts the cells from 0."""
    sweep = Sweep(
        problem or four_customers(), Settings(), Axis("cp", tuple(range(len(cells)))), Axis("cg", (2,)), len(cells[0])
    )
    runs = [run for seed in zip(*cells, strict=True) for run in seed]
    return Findings(sweep, dict(enumerate(run if isinstance(run, Outcome) else plan(run) for run in runs)))


def plan(distance, unserved=0):
    return Outcome(distance=distance, cost=distance, unserved=unserved)


def test_the_verdict_tells_noise_from_a_real_difference():
    found = findings([150, 152, 148], [100, 104, 96], [101, 97, 105])
    assert [found.standing(cell) for cell in found.cells] == ["best", "within noise of the best", "worse than the best"]
    assert found.verdict().startswith("Best on average: Cp 1, Cg 2, at 100.00. Of the others, 1 is within the noise")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (([100, 110], [104, 108]), "no setting is shown to be better"),
        (([100, 100], [100, 100]), "no setting is shown to be better"),
        (([100, 101, 99], [200, 201, 199]), "lead over every other setting"),
        (([100], [200]), "cannot be told from luck"),
        (([Outcome(failure="It broke.")],), "No run has given a plan"),
    ],
)
def test_the_verdict_claims_no_more_than_the_runs_show(cells, words):
    assert words in findings(*cells).verdict()


def test_a_shorter_plan_that_leaves_customers_out_does_not_win():
    found = findings([plan(50, unserved=1), plan(60)], [100, 101])
    assert [(cell.point[0], found.standing(cell)) for cell in found.cells] == [(1, "best"), (0, "serves fewer stops")]


def test_a_failed_run_is_listed_and_is_in_no_mean():
    found = findings([100, Outcome(failure="It broke.")])
    assert (found.cells[0].mean, found.failures) == (100, ["It broke."])
    assert [(row["seed"], row["distance"]) for row in found.rows()] == [(1, 100), (2, None)]


def test_equal_settings_are_rarely_called_different():
    random = np.random.default_rng(0)
    grids = (behind_best(random.normal(1000, 20, (16, 3)).tolist()) for _ in range(300))
    assert sum(not all(each.within_noise for each in grid) for grid in grids) <= 0.05 * 300


def test_margins_agree_with_scipy():
    low, high = [10.0, 12, 11], [14.0, 13, 17, 15]
    behind = behind_best([low, high])[1]
    assert behind.mean + behind.margin == pytest.approx(stats.ttest_ind(high, low).confidence_interval().high)
    paired = mean_difference(high)
    assert paired.mean - paired.margin == pytest.approx(stats.ttest_1samp(high, 0).confidence_interval().low)


def test_under_the_aim_of_fewest_vehicles_a_shorter_plan_with_more_does_not_win():
    one, two = [Route(1, ("A", "B", "C", "D"))], [Route(1, ("A", "B")), Route(2, ("C", "D"))]
    found = findings(
        [Outcome(cost=30, routes=two)], [Outcome(cost=40, routes=one)], problem=four_customers(aim="vehicles")
    )
    assert [(cell.mean, found.standing(cell)) for cell in found.cells] == [(40, "best"), (30, "uses more vehicles")]


def test_a_stop_left_out_at_its_penalty_counts_only_in_the_cost():
    skipping = Outcome(cost=20, unserved=1, routes=[Route(1, ("A", "C", "D"))])
    serving = Outcome(cost=30, routes=[Route(1, ("A", "B", "C", "D"))])
    found = findings([serving], [skipping], problem=sample_with({}, B={"penalty": 1}))
    assert (found.cells[0].mean, found.measure) == (20, "Cost")
