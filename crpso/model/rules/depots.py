"""Each vehicle loads at its own depot, and returns to that one if routes end at the depot."""

from crpso.model.rules._rule import Rule

RULE = Rule(label="several depots", used=lambda problem: bool(problem.other_depots))
