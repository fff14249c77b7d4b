"""Each kilometre costs the vehicle's `cost_per_km`."""

from crpso.model.rules._rule import Rule, fleet_gives

RULE = Rule(label="costs per km", used=fleet_gives("cost_per_km"))
