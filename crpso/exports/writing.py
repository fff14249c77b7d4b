"""Writes a file whole or not at all."""

import errno
import os
import secrets
from pathlib import Path

_FULL = (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC))


def write_whole(target: Path, content: bytes) -> None:
    """A failure or a kill leaves any earlier file as it was."""
    draft = target.with_name(f".crpso-{secrets.token_hex(4)}.tmp")
    file = draft.open("xb")
    try:
        with file:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in _FULL
