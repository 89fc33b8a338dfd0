"""How each of the latest files was read, so that opening it again needs no answers."""

import os
from pathlib import Path

from subviz.gui.workspace.preferences import Preferences
from subviz.readers import ReadOptions
from subviz.readers.disk import PathLike
from subviz.readers.options import FILES

_NAME, _MOST_FILES = "readings", 100


def recall(path: PathLike) -> ReadOptions | None:
    for entry in Preferences(_NAME).get_list("files", dict):
        if entry.get("path") == os.path.realpath(path):
            try:
                return ReadOptions(**entry["options"])
            except (KeyError, TypeError, ValueError):
                break
    return None


def remember(path: PathLike, options: ReadOptions) -> None:
    given = {name: getattr(options, name) for name in options.given}
    given |= {name: str(Path(given[name]).resolve()) for name in FILES if name in given}
    stored, own = Preferences(_NAME), os.path.realpath(path)
    others = [entry for entry in stored.get_list("files", dict) if entry.get("path") != own]
    stored.set("files", [{"path": own, "options": given}, *others][:_MOST_FILES])
    stored.save()
