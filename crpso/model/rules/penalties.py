"""A stop with a penalty may be left out, at that price."""

from crpso.model.rules._rule import Rule, stops_give

RULE = Rule(label="penalties", used=stops_give("penalty"))
