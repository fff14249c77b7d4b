from dataclasses import replace

import pytest

from crpso import Settings, check
from crpso.dashboard.plan.earlier import EarlierRuns
from crpso.dashboard.plan.lower_bound import standing
from crpso.dashboard.plan.snapshot import Snapshot
from crpso.solvers import CurvePoint
from crpso.views.descents import Descent
from tests.exports.samples import BEST_ROUTES, four_served
from tests.samples import four_customers


def solved(earlier, problem=None, **settings):
    """What is drawn beside a new run."""
    plan, curve = check(problem or four_customers(), BEST_ROUTES), (CurvePoint(1, 1, 0.1, 30, 31),)
    result = replace(four_served(), plan=plan, settings=Settings(**settings), curve=curve)
    earlier.follow(plan.problem, result)
    return earlier.beside(Snapshot(plan.problem, result.settings, plan, Descent.of(result), result=result))


def test_each_earlier_setting_has_a_label_and_a_colour_that_stays_its_own():
    earlier = EarlierRuns()
    assert solved(earlier).own_label == "Best plan"
    (first,) = solved(earlier, cp=0.5, cg=3).series
    beside = solved(earlier, cp=1)
    assert [series.name for series in beside.series] == ["Cp 2, Cg 2", "Cp 0.5, Cg 3"]
    assert beside.own_label == "Now: Cp 1, Cg 2"
    assert beside.series[0].colour == first.colour != beside.series[1].colour


def test_old_curves_make_room_unless_they_are_kept_and_any_can_be_dropped():
    earlier = EarlierRuns()
    solved(earlier, cp=0)
    earlier.settings[0].kept = True
    for cp in range(1, 7):
        beside = solved(earlier, cp=cp)
    assert [series.name for series in beside.series] == ["Cp 0", "Cp 3", "Cp 4", "Cp 5"]
    assert len({series.colour for series in beside.series}) == 4
    earlier.drop(earlier.settings[0])
    assert [series.name for series in solved(earlier, cp=6).series] == ["Cp 3", "Cp 4", "Cp 5"]


def test_seeds_of_one_setting_make_a_band():
    earlier = EarlierRuns()
    assert [len(solved(earlier, seed=seed).seeds) for seed in (1, 2, 2, 3)] == [0, 2, 2, 3]
    (band,) = solved(earlier, cg=1).series
    assert (band.name, len(band.runs)) == ("Cg 2 (3 seeds)", 3)


def test_another_margin_is_a_setting_and_other_data_a_fresh_start():
    earlier = EarlierRuns()
    solved(earlier)
    beside = solved(earlier, four_customers(margin=5))
    assert (beside.own_label, [series.name for series in beside.series]) == ("Now: Margin 5", ["Earlier"])
    assert solved(earlier, four_customers(name="other")).series == []


@pytest.mark.parametrize(("cost", "gap"), [(101.2, "1.2"), (101.21, "1.3"), (100.0001, "0.1")])
def test_a_gap_is_never_understated(cost, gap):
    assert standing(cost, 100) == f"At most {gap}% above the best possible"
