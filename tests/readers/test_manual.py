import re
import shlex
import shutil
from pathlib import Path

import pytest

from subviz.cli import main

DOCS = Path(__file__).resolve().parents[2] / "docs"
STEPS = re.findall(r"```sh\n([^`]*)```\s*```text\n([^`]*)```", (DOCS / "formats.md").read_text(encoding="utf-8"))


@pytest.mark.parametrize("step", range(2))
def test_the_worked_example_prints_what_the_manual_shows(step, qapp, tmp_path, monkeypatch, capsys):
    commands, shown = STEPS[step]
    monkeypatch.chdir(shutil.copytree(DOCS / "example", tmp_path / "example"))
    for command in commands.replace("\\\n", "").splitlines():
        assert main(shlex.split(command)[1:]) == 0
    assert set(shown.splitlines()) <= set(capsys.readouterr().out.splitlines())
