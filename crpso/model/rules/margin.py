"""Service starts a margin before its window closes, wherever that costs no served stop. Less breaks no rule."""

import math

from crpso.model.rules._rule import Rule

RULE = Rule(
    label="a margin",
    used=lambda problem: problem.margin > 0 and any(w.close < math.inf for c in problem.customers for w in c.windows),
)
