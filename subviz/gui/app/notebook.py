"""A replay inside a notebook."""

import html
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from subviz.files.store import save
from subviz.files.writing import write_bytes
from subviz.problem.errors import InputError
from subviz.readers.disk import PathLike
from subviz.runs.run import Run

_CHILD = "import sys; sys.path.insert(0, sys.argv[1]); from subviz.cli import main; sys.exit(main(sys.argv[2:]))"


@dataclass(frozen=True)
class Replay:
    """A notebook shows it in a frame."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        frame = 'title="Replay" sandbox="allow-scripts allow-forms" style="width: 100%; height: 720px; border: 0"'
        return f'<iframe {frame} srcdoc="{html.escape(self.html)}"></iframe>'


def replay(run: Run, path: PathLike | None = None) -> Replay:
    """The run as one web page, which is also written to `path` if that is given.

    Another process paints it, so that Qt stays out of this one.
    """
    if not isinstance(run, Run):
        raise InputError("replay() takes a Run. Make one with solve or load_run.")
    with TemporaryDirectory() as folder:
        source, page = Path(folder, "run.json"), Path(folder, "replay.html")
        save(run, source)
        command = [sys.executable, "-P", "-c", _CHILD, Path(__file__).parents[3], "replay", source, "-o", page]
        child = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", errors="replace")
        if child.returncode:
            raise InputError(f"The replay could not be painted. {child.stderr.strip().removeprefix('subviz: ')}")
        content = page.read_bytes()
    if path is not None:
        write_bytes(path, content)
    return Replay(content.decode())
