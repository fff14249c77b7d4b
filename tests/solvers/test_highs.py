"""Our runs of HiGHS and a caller's own do not get in each other's way."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from crpso.solvers.highs import Highs


def on_two_threads():
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 2)
    return highs


def solves(highs):
    highs.addIntegral(ub=2.5, obj=-1)
    highs.run()
    return highs.getObjectiveValue() == -2


@pytest.mark.parametrize("order", [(on_two_threads, Highs, on_two_threads), (Highs, on_two_threads, Highs)])
def test_either_may_run_first(order):
    with ThreadPoolExecutor(1) as fresh_thread:
        assert all(fresh_thread.map(lambda make: solves(make()), order))


def test_a_misspelt_option_is_not_ignored():
    with pytest.raises(ValueError, match="presolv"):
        Highs(presolv="off")
