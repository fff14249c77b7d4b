"""A vehicle's `speed_factor` divides the duration of its every leg."""

from crpso.model.rules._rule import Rule, fleet_gives

RULE = Rule(label="a speed for each vehicle type", used=fleet_gives("speed_factor"))
