"""Each hour of a shift costs the vehicle's `cost_per_hour`."""

from crpso.model.rules._rule import Rule, fleet_gives

RULE = Rule(label="costs per hour", used=fleet_gives("cost_per_hour"))
