"""Which of the page's two views is shown."""

from dataclasses import dataclass

SWEEP, EXPERIMENT = "Sweep", "The paper's experiment"


@dataclass
class Shown:
    view: str = SWEEP
