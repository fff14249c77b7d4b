"""Short labels for runs, which say only what differed between them."""

from collections.abc import Mapping, Sequence

from crpso.model import Problem
from crpso.model.units import format_duration
from crpso.solvers import METHOD_NAMES, Method, Settings
from crpso.solvers.settings import PAPER_METHODS
from crpso.views.text import counted

SHORT_NAMES: dict[Method, str] = {**METHOD_NAMES, "pso": "Plain PSO", "milp": "Exact"}
Description = Mapping[str, str]


def described(settings: Settings, problem: Problem, *, stopped: bool = False) -> dict[str, str]:
    """Words for each choice that shapes a run, but for its seed. Where the method is named, its defaults need none."""
    settings, usual = settings.for_problem(problem), Settings(method=settings.method).for_problem(problem)
    aimed = settings.method not in PAPER_METHODS
    words = {
        "method": SHORT_NAMES[settings.method],
        "cp": f"Cp {settings.cp:g}",
        "cg": f"Cg {settings.cg:g}",
        "particles": f"swarm {settings.particles}",
        "iterations": counted(settings.iterations, "iteration") if settings.iterations else "",
        "inertia": f"inertia {settings.inertia_start:g} to {settings.inertia_end:g}",
        "time_limit": f"{settings.time_limit:g} s" if settings.time_limit else "",
        "yard_rule": "yards by reference point" if settings.yard_rule == "reference" else "",
        "pooling": "" if settings.pooling else "no pooling",
        "aim": "fewest vehicles" if aimed and problem.aim == "vehicles" else "",
        "margin": f"margin {format_duration(problem.margin, problem.geographic)}" if aimed and problem.margin else "",
        "stopped": "stopped" if stopped else "",
    }
    for name in ("particles", "iterations"):
        words[f"own {name}"] = words[name] if getattr(settings, name) != getattr(usual, name) else ""
    return words


def labels(descriptions: Sequence[Description]) -> list[str]:
    """Such as "Cp 0.5, Cg 3". Empty for a run that has nothing that the others lack."""
    differing = [name for name in descriptions[0] if len({each[name] for each in descriptions}) > 1]
    effort = ("particles", "iterations") if "method" in differing else ("own particles", "own iterations")
    phrases = (", ".join(filter(None, (each[n] for n in differing if n not in effort))) for each in descriptions)
    return [phrase[:1].upper() + phrase[1:] for phrase in phrases]
