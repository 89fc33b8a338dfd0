"""Where the app's own files are."""

import os
from pathlib import Path

import platformdirs

from subviz.problem.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]


def bundled(name: str) -> Path:
    """A file or folder that lies beside the package in a checkout, and inside it in a wheel."""
    return _PACKAGE / name if (_PACKAGE / name).exists() else _PACKAGE.parent / name


def example_paths() -> list[Path]:
    return sorted(bundled("instances").glob("*.json"))


def example_path(name: str) -> Path:
    """An example by its name, without the number that orders the files."""
    paths = {path.stem.partition("-")[2]: path for path in example_paths()}
    if name not in paths:
        raise InputError(f"There is no example '{name}'. Choose from {', '.join(paths)}.")
    return paths[name]


def user_folder() -> Path:
    """Settings, kept runs and the log. The variable SUBVIZ_HOME moves them."""
    return Path(os.environ.get("SUBVIZ_HOME") or platformdirs.user_data_dir("subviz", appauthor=False))
