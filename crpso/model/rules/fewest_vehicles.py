"""The aim `vehicles`: fewer vehicles come before a lower cost."""

from crpso.model.rules._rule import Rule

RULE = Rule(label="the aim of fewest vehicles", used=lambda problem: problem.aim == "vehicles")
