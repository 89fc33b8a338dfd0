"""What becomes of an exception: a message, and for an unexpected one an entry in the log."""

import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QWidget

from subviz.files.folders import user_folder
from subviz.gui.kit.messages import tell
from subviz.problem.errors import BackendError, InputError
from subviz.runs.run import software_versions

_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return user_folder() / "errors.log"


def report_exception(parent: QWidget, error: BaseException) -> None:
    """Bad input or a failed back end gets its own message. Anything else is logged, with details to copy."""
    if isinstance(error, InputError | BackendError):
        tell(parent, str(error))
        return
    versions = ", ".join(f"{name} {version}" for name, version in software_versions().items())
    details = f"{datetime.now():%Y-%m-%d %H:%M:%S}, {versions}\n{''.join(traceback.format_exception(error))}\n"
    with suppress(OSError):
        log = log_path()
        log.parent.mkdir(parents=True, exist_ok=True)
        full = log.exists() and log.stat().st_size > _LOG_BYTES
        with log.open("w" if full else "a", encoding="utf-8", errors="replace") as file:
            file.write(details)
    summary = f"Something unexpected happened: {type(error).__name__}: {error}"
    tell(parent, f"{summary}\n\nWhat was found so far is kept. The details are also in {log_path()}.", details)
