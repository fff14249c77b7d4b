"""The sweep on the page: running it, settling it, and keeping it with the saved runs."""

from dataclasses import dataclass, field, replace

from crpso.dashboard.operator import operator
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning import running
from crpso.dashboard.tuning.sweep_form import SweepForm
from crpso.experiments.findings import Findings
from crpso.experiments.saved_sweep import sweep_from, sweep_to_dict
from crpso.experiments.settling import next_round
from crpso.experiments.sweep import Point, Sweep
from crpso.store import StoreError, Sweeps
from crpso.views.run_labels import SHORT_NAMES
from crpso.views.text import counted

KIND = "sweep"


@dataclass
class SweepRun:
    """`chosen` is the cell that was clicked; until then it is the best. `saved` is its id among the saved sweeps."""

    sweep: Sweep
    batch: running.Batch
    chosen: Point | None = None
    saved: int | None = None

    @classmethod
    def of(cls, sweep: Sweep) -> "SweepRun":
        return cls(sweep, running.Batch(sweep.trials))

    @classmethod
    def reopened(cls, owner: str, number: int) -> "SweepRun":
        sweep, outcomes = sweep_from(*Sweeps(owner).open(number))
        return cls(sweep, running.Batch(sweep.trials, outcomes), saved=number)

    def findings(self) -> Findings:
        outcomes = self.batch.outcomes  # first: the sweep can only have grown since
        return Findings(self.sweep, outcomes)

    def start(self, space: Workspace, *, settle: bool = False) -> None:
        most_runs = operator().most_sweep_runs
        running.require_allowed(self.sweep.trials)
        running.start(
            KIND, self.batch, extend=lambda: settle and self._extend(most_runs), finish=lambda: self._save(space.owner)
        )

    def _extend(self, most_runs: int) -> bool:
        further = next_round(self.findings(), most_runs)
        self.sweep = replace(self.sweep, further=(*self.sweep.further, *further))
        self.batch.trials = self.sweep.trials
        return bool(further)

    def _save(self, owner: str) -> str:
        """Returns a warning if that fails."""
        findings, sweep = self.findings(), self.sweep
        if not findings.cells:
            return ""
        best, runs = findings.cells[0], counted(len(findings.outcomes), "run")
        mean = findings.objective.text(best.mean)
        summary = f"{SHORT_NAMES[sweep.settings.method]} · {runs} · best: {best.label}, at {mean}"
        document = sweep_to_dict(sweep, findings.outcomes)
        try:
            self.saved = Sweeps(owner).save(sweep.problem, sweep.settings, document, summary, over=self.saved)
        except StoreError as error:
            return str(error)
        return ""


@dataclass
class SweepState:
    form: SweepForm = field(default_factory=SweepForm)
    timing: running.Timing = field(default_factory=running.Timing)
    run: SweepRun | None = None
