from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import LinearConstraint, milp

from crpso.solvers.hybrid.beam_search import beam_search
from crpso.solvers.hybrid.dive import dive
from crpso.solvers.hybrid.partitioning import Partitioning, relax

WIDE, NARROW = partial(beam_search, 10**12), partial(beam_search, 1)


def random_partitioning(seed, groups, group_size, tight):
    """The routes of eight random plans, and the cost of the first. Customers of a group always ride together."""
    random, columns = np.random.default_rng(seed), []
    for _ in range(8):
        vehicle_of = (random.permutation(groups) % 4).repeat(group_size)
        columns += [[*(vehicle_of == vehicle), *np.eye(2)[random.integers(2)], 1] for vehicle in range(4)]
    matrix, costs = np.array(columns, float).T, random.uniform(10, 20, len(columns))
    limits = np.append(np.ones(groups * group_size), matrix[-3:, :4].sum(axis=1) if tight else [99] * 3)
    needed = (random.random(groups) < 0.8).repeat(group_size)
    return Partitioning(sparse.csc_array(matrix), costs, limits, needed), costs[:4].sum()


def lowest(partitioning):
    return np.append(partitioning.needed, [0] * 3)


# Groups of 11 take the customers beyond one word of bits.
problems = {"seed": st.integers(0, 10**6), "groups": st.integers(5, 9), "group_size": st.sampled_from([1, 11])}


@given(**problems)
def test_a_wide_beam_finds_the_optimum_of_a_small_pool(seed, groups, group_size):
    partitioning, first = random_partitioning(seed, groups, group_size, tight=False)
    rows = LinearConstraint(partitioning.matrix, lowest(partitioning), partitioning.limits)
    optimum = milp(partitioning.costs, constraints=rows, integrality=1, options={"mip_rel_gap": 0}).fun
    relaxation = relax(partitioning)
    assert partitioning.costs[WIDE(partitioning, relaxation, first + 1, lambda: False)].sum() == pytest.approx(optimum)
    assert WIDE(partitioning, relaxation, optimum - 1e-4, lambda: False) is None


@given(**problems, search=st.sampled_from([WIDE, NARROW, dive]))
def test_a_cover_keeps_the_slots_and_the_fleet_and_is_cheaper(seed, groups, group_size, search):
    partitioning, first = random_partitioning(seed, groups, group_size, tight=True)
    chosen = search(partitioning, relax(partitioning), first + 1, lambda: False)
    if chosen is not None:
        uses = partitioning.matrix[:, chosen].sum(axis=1)
        assert (lowest(partitioning) <= uses).all()
        assert (uses <= partitioning.limits).all()
        assert partitioning.costs[chosen].sum() < first + 1


def test_a_beam_that_is_stopped_gives_no_partial_cover():
    partitioning, first = random_partitioning(0, 9, 11, tight=False)
    answers = iter([False])
    assert WIDE(partitioning, relax(partitioning), first + 1, lambda: next(answers, True)) is None
