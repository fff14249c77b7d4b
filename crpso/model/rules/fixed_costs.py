"""Each vehicle that is used costs its fixed cost."""

from crpso.model.rules._rule import Rule, fleet_gives

RULE = Rule(label="fixed costs", used=fleet_gives("fixed_cost"))
