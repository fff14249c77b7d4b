"""The one way to HiGHS: silent, on one thread, and at peace with a caller who uses highspy too."""

import highspy


class Highs(highspy.Highs):
    """Takes HiGHS's options as keywords.

    HiGHS keeps one scheduler for each calling thread, and refuses any run that asks it for another number of threads.
    So a run uses the caller's scheduler if there is one, and otherwise leaves none behind.
    """

    def __init__(self, **options: bool | int | float | str) -> None:
        super().__init__()
        self.silent()
        for name, value in options.items():
            if self.setOptionValue(name, value) == highspy.HighsStatus.kError:
                raise ValueError(f"HiGHS does not take {name} = {value}.")

    def run(self) -> highspy.HighsStatus:
        self.setOptionValue("threads", 1)
        status = super().run()
        if status == highspy.HighsStatus.kError:
            self.setOptionValue("threads", 0)
            return super().run()
        self.resetGlobalScheduler(False)
        return status
