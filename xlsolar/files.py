"""Writing a file so that a kill, a full disk or a lock leaves the old one whole."""

import os
import shutil
from pathlib import Path


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside `path`, then swap. A link is followed and permissions are kept. Raises OSError."""
    path = path.resolve()
    draft = path.with_name(f".xlsolar-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
