"""The command line that repeats a run, and the reasons why it may not end in the same plan."""

from crpso.dashboard.aims import as_solved_by
from crpso.dashboard.solving import refusal
from crpso.solvers import Result, Settings


def settings_to_repeat(result: Result) -> Settings:
    """The run's own, unless its plan has since been given pins or other rules that its method declines."""
    if refusal(result.settings.method, result.plan.problem):
        return Settings(seed=result.settings.seed)
    return result.settings


def command(result: Result, file_name: str) -> str:
    """`file_name` is the run's saved plan, and needs no quoting. Defaults are spelled out, since they may change."""
    problem = result.plan.problem
    settings = settings_to_repeat(result).for_problem(problem)
    solved = as_solved_by(settings.method, problem)
    flags = {
        "method": settings.method,
        "particles": settings.particles,
        "iterations": settings.iterations,
        "cp": settings.cp,
        "cg": settings.cg,
        "inertia-start": settings.inertia_start,
        "inertia-end": settings.inertia_end,
        "seed": settings.seed,
        "time-limit": None if _finished_within_its_cap(result) else settings.time_limit,
        "yard-rule": settings.yard_rule if settings.yard_rule != "nearest" else None,
        "aim": solved.aim if solved.aim != problem.aim else None,
        "margin": solved.margin if solved.margin != problem.margin else None,
    }
    words = [f"--{flag} {str(value).removesuffix('.0')}" for flag, value in flags.items() if value is not None]
    return " ".join(["crpso solve", file_name, *words, *([] if settings.pooling else ["--no-pooling"])])


def caveats(result: Result) -> list[str]:
    """Empty if the command gives this very plan."""
    reasons = {
        "it was changed after its first search, and the command solves its data afresh": result.changes,
        "it was stopped early, and the command runs to the end": result.stopped,
        "it ran against the clock, so the plan depends on the machine and how busy it is": (
            result.settings.time_limit is not None and not _finished_within_its_cap(result)
        ),
    }
    return [reason for reason, holds in reasons.items() if holds]


def _finished_within_its_cap(result: Result) -> bool:
    """Such a limit had no effect, and leaving it out keeps a slower machine from meeting it."""
    settings = result.settings
    if settings.method == "milp" or settings.time_limit is None or not result.curve:
        return False
    return result.curve[-1].iteration == settings.iterations and result.seconds < settings.time_limit
