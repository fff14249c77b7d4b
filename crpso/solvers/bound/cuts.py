"""Rows that every plan keeps, and that a mixture of routes may break."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.bound.kernels.triples import broken_triples
from crpso.solvers.bound.relaxation import Paths, Relaxation
from crpso.solvers.bound.two_paths import sets_entered_twice
from crpso.solvers.proving.goals import Mask
from crpso.solvers.proving.groups import overfull_groups

CUTS_A_ROUND = 40
CUTS_A_CUSTOMER = 4  # in one round
LEAST_EXCESS = 0.03


class Cut(NamedTuple):
    """With a `memory`, a subset-row cut: at most one route serves two of three members (Jepsen et al., 2008). A route
    counts only if it stays within the memory between the two, which keeps the pricing quick (Pecin et al., 2017).

    Without, routes enter the members as often as their load or their windows need. Its signs are turned.
    """

    members: Mask
    memory: Mask | None
    limit: int


def coefficients(cuts: Sequence[Cut], paths: Paths) -> Floats:
    """A row for each cut, and a column for each path."""
    if not cuts:
        return np.zeros((0, len(paths)))
    members = np.array([cut.members for cut in cuts]).T.copy()
    memory = np.array([cut.members if cut.memory is None else cut.memory for cut in cuts]).T.copy()
    pairs = np.array([cut.memory is not None for cut in cuts])
    counts = np.zeros((len(paths), len(cuts)), np.int16)
    begun = np.zeros(counts.shape, dtype=bool)
    for nodes in paths.T[1:]:
        inside = members[nodes]
        begun &= memory[nodes]
        counts += inside & (begun == pairs)
        begun = (begun ^ inside) | (inside & ~pairs)
    return np.where(pairs, counts, -counts).T.astype(float)


def entry_cuts(relaxation: Relaxation, paths: Paths, shares: Floats) -> list[Cut]:
    flows = np.zeros((relaxation.nodes, relaxation.nodes))
    np.add.at(flows, (paths[:, :-1], paths[:, 1:]), shares[:, None])
    groups = overfull_groups(flows, relaxation.networks, 1 + np.flatnonzero(relaxation.required))
    cuts = {members.tobytes(): Cut(members, None, -2) for members in sets_entered_twice(relaxation, flows)}
    cuts |= {members.tobytes(): Cut(members, None, most - int(members.sum())) for members, most in groups}
    return list(cuts.values())


def subset_row_cuts(
    relaxation: Relaxation, paths: Paths, shares: Floats, known: Sequence[Cut], limited: bool = True
) -> list[Cut]:
    """The most broken ones, spread over the customers. A cut that is known keeps what it remembered."""
    visits = np.zeros((relaxation.nodes, len(paths)), np.int8)
    np.add.at(visits, (paths, np.arange(len(paths))[:, None]), 1)
    triples, excess = broken_triples(visits[relaxation.customers], shares, LEAST_EXCESS)
    remembered = {cut.members.tobytes(): cut.memory for cut in known if cut.memory is not None}
    cuts, uses = list[Cut](), np.zeros(relaxation.nodes)
    for triple in 1 + triples[np.argsort(-excess, kind="stable")[: 100 * CUTS_A_ROUND]]:
        if uses[triple].max() < CUTS_A_CUSTOMER and len(cuts) < CUTS_A_ROUND:
            uses[triple] += 1
            members = np.zeros(relaxation.nodes, dtype=bool)
            members[triple] = True
            memory = members | remembered.get(members.tobytes(), not limited)
            for path in paths[visits[triple].sum(axis=0) > 1] if limited else ():
                at = np.flatnonzero(members[path])
                for first, second in zip(at[::2], at[1::2], strict=False):
                    memory[path[first:second]] = True
            cuts.append(Cut(members, memory, 1))
    return cuts
