"""A stop may have two windows. The timetable chooses between them."""

from crpso.model.rules._rule import Rule

RULE = Rule(label="second windows", used=lambda problem: any(len(stop.windows) > 1 for stop in problem.customers))
