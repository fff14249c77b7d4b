"""The settings, the curve and the best particle in a saved plan."""

from typing import Any

import numpy as np

from crpso.exports.fields import Field, finite
from crpso.model import Problem
from crpso.solvers import CurvePoint, Particle, Settings


def settings_to_dict(settings: Settings) -> dict[str, Any]:
    return {
        "method": settings.method,
        "particles": settings.particles,
        "iterations": settings.iterations,
        "cp": float(settings.cp),
        "cg": float(settings.cg),
        "inertia_start": float(settings.inertia_start),
        "inertia_end": float(settings.inertia_end),
        "seed": settings.seed,
        "time_limit": finite(settings.time_limit),
        "threads": settings.threads,
        "yard_rule": settings.yard_rule,
        "pooling": settings.pooling,
    }


def settings_from(saved: Field) -> Settings:
    return Settings(
        method=saved["method"].choice("hybrid", "crpso", "pso", "milp"),
        particles=saved["particles"].optional(Field.whole),
        iterations=saved["iterations"].optional(Field.whole),
        cp=saved["cp"].number(),
        cg=saved["cg"].number(),
        inertia_start=saved["inertia_start"].number(),
        inertia_end=saved["inertia_end"].number(),
        seed=saved["seed"].whole(),
        time_limit=saved["time_limit"].optional(Field.number),
        threads=saved["threads"].optional(Field.whole),
        yard_rule=saved["yard_rule"].choice("nearest", "reference"),
        pooling=saved["pooling"].flag(),
    )


def point_to_dict(point: CurvePoint) -> dict[str, Any]:
    return {
        "iteration": int(point.iteration),
        "evaluations": int(point.evaluations),
        "seconds": float(point.seconds),
        "best": finite(point.best),
        "mean": finite(point.mean),
        "unserved": int(point.unserved),
        "lower_bound": finite(point.lower_bound),
    }


def point_from(saved: Field) -> CurvePoint:
    return CurvePoint(
        iteration=saved["iteration"].whole(),
        evaluations=saved["evaluations"].whole(),
        seconds=saved["seconds"].number(),
        best=saved["best"].limit(),
        mean=saved["mean"].limit(),
        unserved=saved["unserved"].whole(),
        lower_bound=saved["lower_bound"].optional(Field.number),
    )


def particle_to_dict(particle: Particle) -> dict[str, Any]:
    return {
        "priorities": particle.priorities.tolist(),
        "reference_points": particle.reference_points.tolist(),
        "load_limits": [finite(limit) for limit in particle.load_limits.tolist()],
    }


def particle_from(saved: Field) -> Particle:
    return Particle(
        priorities=np.array(saved["priorities"].each(Field.number)),
        reference_points=np.array(saved["reference_points"].each(Field.pair)).reshape(-1, 2),
        load_limits=np.array(saved["load_limits"].each(Field.limit)),
    )


def fits(particle: Particle, problem: Problem) -> bool:
    """A particle no longer fits once stops or vehicles are added to its problem, or taken away."""
    vehicles = len(problem.vehicles)
    return (
        len(particle.priorities) == len(problem.customers)
        and len(particle.load_limits) == vehicles
        and len(particle.reference_points) in (0, vehicles)
    )
