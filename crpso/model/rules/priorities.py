"""No number of less urgent stops makes up for leaving out a more urgent one."""

from crpso.model.rules._rule import Rule

RULE = Rule(
    label="priorities",
    used=lambda problem: len({stop.priority for stop in problem.customers if stop.penalty is None}) > 1,
)
