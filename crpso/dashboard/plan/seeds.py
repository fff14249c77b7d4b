"""Runs the plan's settings again with further seeds, which turns its curve into a band."""

from dataclasses import replace
from functools import partial
from itertools import count, islice

from crpso import solvers
from crpso.dashboard.aims import as_solved_by
from crpso.dashboard.jobs import Job
from crpso.dashboard.plan import follow_ups
from crpso.dashboard.plan.earlier import EarlierRuns, Setting
from crpso.dashboard.solving import require_allowed, warm_up, with_shared_cores
from crpso.dashboard.state import Workspace
from crpso.solvers import Progress, Result

FURTHER_SEEDS = 4
MOST_SEEDS = 25
SEED_RANGE = 2**32


def repeat_over_seeds(space: Workspace, result: Result, setting: Setting) -> None:
    """Only the curves are kept: the plan on screen stays, and the saved runs gain none."""
    settings, earlier = result.settings, space.page_state(EarlierRuns)
    problem = as_solved_by(settings.method, result.plan.problem)
    require_allowed(problem, settings)
    unused = (seed for later in count(settings.seed) if (seed := later % SEED_RANGE) not in setting.runs)
    seeds = list(islice(unused, FURTHER_SEEDS))

    def work(job: Job) -> None:
        def report(done: int, progress: Progress) -> None:
            job.report((done + progress.fraction) / len(seeds), f"Seed {seeds[done]}, {done + 1} of {len(seeds)}")

        warm_up(job, settings.method, problem)
        for done, seed in enumerate(seeds):
            seeded = with_shared_cores(replace(settings, seed=seed))
            run = solvers.solve(problem, seeded, on_progress=partial(report, done), stop=job.stop, record=True)
            if run.stopped:
                return
            earlier.add(run)

    follow_ups.submit(space, follow_ups.SEEDS, "Repeating", work)
