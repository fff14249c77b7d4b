"""An axis on which a long fall and the last small gains can both be read."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from crpso.model.travel import Floats

TICKS = 7
TICK_SLACK = 0.45  # how far a tick may move to reach a round number, in spaces between ticks


class Stretch(NamedTuple):
    """Even within about `reach` of `centre`, and logarithmic beyond. Without a reach, it is an ordinary axis."""

    centre: float = 0.0
    reach: float | None = None

    def place(self, values: ArrayLike) -> Floats:
        values = np.asarray(values, dtype=float)
        return np.arcsinh((values - self.centre) / self.reach) if self.reach else values

    def axis(self, values: Iterable[float], *, whole: bool = False) -> dict[str, Any]:
        """A plotly axis's ticks: round values, about evenly spaced over those given."""
        finite = [value for value in values if math.isfinite(value)]
        if not self.reach or not finite:
            return {"tickformat": ",~f"}
        places = np.linspace(float(self.place(min(finite))), float(self.place(max(finite))), TICKS)
        rounded = (self._round_value(place, TICK_SLACK * (places[1] - places[0])) for place in places)
        ticks = sorted({round(tick) if whole else tick for tick in rounded})
        return {"tickvals": self.place(ticks).tolist(), "ticktext": [f"{tick:,.10g}" for tick in ticks]}

    def _round_value(self, place: float, slack: float) -> float:
        value = self.centre + (self.reach or 0) * math.sinh(place)
        for power in range(12, -7, -1):
            for step in (5 * 10.0**power, 2 * 10.0**power, 10.0**power):
                if abs(self.place(nearest := round(value / step) * step) - place) <= slack:
                    return nearest
        return value
