"""run.py, with its calls to venv, pip and apt noted instead of made."""

import ast
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[1] / "run.py"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="apt is for Linux")


class Machine:
    def __init__(self, root, monkeypatch):
        (root / "run.py").write_bytes(SCRIPT.read_bytes())
        (root / "pyproject.toml").write_text("first")
        spec = importlib.util.spec_from_file_location("launcher", root / "run.py")
        self.launcher = launcher = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(launcher)
        self.missing, self.programs, self.failing = [], {"apt-get", "Xvfb", "xauth"}, None
        launcher.succeeds, launcher.become = self._succeeds, self._succeeds
        launcher.missing_for_qt, launcher.FONTS = lambda: self.missing, root
        (root / "some.ttf").touch()
        monkeypatch.setattr(launcher.shutil, "which", lambda name: name in self.programs)
        monkeypatch.setattr(launcher.os, "geteuid", lambda: 0, raising=False)
        monkeypatch.chdir(root)

    def start(self, *arguments):
        self.commands = []
        self.launcher.main(list(arguments))
        return "\n".join(self.commands)

    def _succeeds(self, command):
        self.commands.append(" ".join(command))
        if "venv" in command:
            self.launcher.PYTHON.parent.mkdir(parents=True, exist_ok=True)
            self.launcher.PYTHON.touch()
        return self.failing not in command


@pytest.fixture
def machine(tmp_path, monkeypatch):
    return Machine(tmp_path, monkeypatch)


def test_it_installs_once_and_passes_arguments_on(machine):
    assert "-m venv" in machine.start()
    assert machine.start("solve", "a.json") == f"{machine.launcher.PYTHON} -P -m subviz solve a.json"


def test_a_changed_project_or_a_lost_interpreter_is_installed_again(machine, tmp_path):
    machine.start()
    (tmp_path / "pyproject.toml").write_text("second")
    assert "pip install" in machine.start()
    machine.launcher.PYTHON.unlink()
    assert "venv --clear" in machine.start()


def test_an_install_that_was_cut_short_is_done_again(machine):
    machine.failing = "pip"
    with pytest.raises(SystemExit, match="could not be installed"):
        machine.start()
    machine.failing = None
    assert "pip install" in machine.start()


def test_the_tests_get_their_extra_which_serves_the_app_too(machine):
    commands = machine.start("test", "-k", "tree")
    assert "-e .[test]" in commands
    assert commands.endswith("-m pytest -n 3 -k tree")
    assert "pip install" not in machine.start() + machine.start("test")


@on_linux
def test_system_packages_are_installed_only_where_needed(machine, monkeypatch, capsys):
    machine.missing, machine.programs = ["libxcb-icccm4"], {"apt-get"}
    assert "apt-get" not in machine.start("solve", "a.json")
    assert "recommends libxcb-icccm4\n" in machine.start()
    assert "missing: libxcb-icccm4" in capsys.readouterr().err
    assert "recommends libxcb-icccm4 xvfb xauth\n" in machine.start("test")
    assert not any(command.startswith("sudo") for command in machine.commands)
    monkeypatch.setattr(machine.launcher.os, "geteuid", lambda: 1000)
    assert machine.start().startswith("sudo")


def test_without_apt_it_names_the_remedy(machine, capsys):
    machine.missing, machine.programs = ["libegl1"], set()
    assert "apt-get" not in machine.start()
    message = capsys.readouterr().err
    assert "libegl1" in message
    assert "package manager" in message


def test_an_old_python_is_told_so():
    ast.parse(SCRIPT.read_text("utf-8"), feature_version=(3, 6))
    pretend = f"import runpy, sys; sys.version_info = (3, 8); runpy.run_path({str(SCRIPT)!r})"
    ended = subprocess.run([sys.executable, "-c", pretend], capture_output=True, text=True)
    assert ended.returncode == 1
    assert ended.stderr.startswith("subviz needs Python 3.11 or newer")
