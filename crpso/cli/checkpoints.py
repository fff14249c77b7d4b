"""Writes a search's best plan every few seconds, so that a kill loses only its last moments."""

import os
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from crpso import exports
from crpso.errors import CrpsoError
from crpso.store import data_folder
from crpso.store.checkpoint import BRIEF_SECONDS, Checkpoint, offline

REST_FOR_EACH_SECOND_OF_WRITING = 30


def checkpoint_path(outputs: Sequence[Path]) -> Path:
    """The plan file that was asked for, or else a spare one beside the first output, or in the data folder."""
    if plans := [path for path in outputs if path.suffix.lower() == ".json"]:
        return plans[0]
    name = f"unfinished-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.json"
    return outputs[0].with_name(f"{outputs[0].stem}-{name}") if outputs else data_folder() / name


@contextmanager
def writing_checkpoints(checkpoint: Checkpoint, path: Path, *, announce: bool) -> Iterator[None]:
    over = threading.Event()

    def keep_writing() -> None:
        written, pause = None, BRIEF_SECONDS
        while not over.wait(pause):
            began = time.monotonic()
            # A failure here costs only the checkpoint, and the last save reports it.
            with suppress(CrpsoError, OSError, MemoryError):
                if (best := checkpoint.result()) and best is not written:
                    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                    exports.save(replace(best, plan=offline(best.plan)), path)
                    if announce and written is None:
                        print(f"Note: Until the search ends, its best plan is kept in {path}.", file=sys.stderr)
                    written = best
            pause = max(BRIEF_SECONDS, REST_FOR_EACH_SECOND_OF_WRITING * (time.monotonic() - began))

    writer = threading.Thread(target=keep_writing, name="crpso-checkpoints", daemon=True)
    writer.start()
    try:
        yield
    finally:
        over.set()
        writer.join()
