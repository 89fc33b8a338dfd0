#!/usr/bin/env python3
"""Set subviz up in .venv the first time, and start it.

python3 run.py [ARGUMENT ...]         the app; the arguments go to `subviz`
python3 run.py test [ARGUMENT ...]    the tests; the arguments go to pytest
"""

import sys

# This file keeps to syntax that Python 3.6 can parse, so that an old Python gets as far as saying this.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"subviz needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
        "Install one from python.org, and start run.py with it."
    )

import hashlib
import importlib.util
import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
WINDOWLESS = ("generate", "solve", "study", "figure", "replay", "plan", "-h", "--help", "--version")
FONTS = Path("/usr/share/fonts")


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install(".[test]")
        provide([*missing_for_qt(), *missing_for_tests()])
        os.chdir(ROOT)
        return become([str(PYTHON), "-m", "pytest", "-n", "3", *arguments[1:]])  # Many tests wait.
    install(".")
    if not arguments or arguments[0] not in WINDOWLESS:
        provide(missing_for_qt())
    return become([str(PYTHON), "-P", "-m", "subviz", *arguments])


def install(target: str) -> None:
    """Install the project, unless a receipt shows that this very install has been done to its end."""
    receipts = VENV / "subviz-installed.txt"
    project = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    done = receipts.read_text("utf-8").splitlines() if receipts.exists() and PYTHON.exists() else []
    if f"{project} {target}" in done:
        return
    receipts.unlink(missing_ok=True)
    if not done:
        make_venv()
    say("Installing subviz and its libraries into .venv. This takes a minute or two, once.")
    if not succeeds([str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "-e", target]):
        sys.exit("subviz could not be installed. Mend what pip reports above, and start run.py again.")
    kept = {line for line in done if line.startswith(project)}
    receipts.write_text("\n".join(kept | {f"{project} .", f"{project} {target}"}), "utf-8")


def make_venv() -> None:
    if importlib.util.find_spec("ensurepip") is None:  # Debian packages it apart from Python.
        provide([f"python3.{sys.version_info.minor}-venv"])
    afresh = [] if PYTHON.exists() else ["--clear"]
    if not succeeds([sys.executable, "-m", "venv", *afresh, str(VENV)]):
        sys.exit(f"{VENV} could not be made. Mend what is reported above, and start run.py again.")


def missing_for_qt() -> list[str]:
    script = ROOT / "subviz" / "gui" / "app" / "system_libraries.py"
    return subprocess.run([PYTHON, "-P", script], stdout=subprocess.PIPE, encoding="utf-8").stdout.split()


def missing_for_tests() -> list[str]:
    """On Linux, the tests open a real window on a virtual screen."""
    if sys.platform != "linux":
        return []
    present = {
        "xvfb": shutil.which("Xvfb"),
        "xauth": shutil.which("xauth"),
        "fonts-dejavu-core": any(FONTS.rglob("*.[ot]tf")),
    }
    return [package for package, found in present.items() if not found]


def provide(packages: list[str]) -> None:
    """Install Debian packages where that can be done, and otherwise say what to do."""
    if not packages:
        return
    names = " ".join(packages)
    say(f"These system packages are missing: {names}")
    if not shutil.which("apt-get"):
        say("Those are Debian's names. Install their equivalents with this system's package manager.")
        return
    sudo = [] if sys.platform != "win32" and os.geteuid() == 0 else ["sudo"]
    say(f"Installing them with {' '.join([*sudo, 'apt-get'])}.")
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    succeeds([*apt, "update"])  # One dead source fails this, though the others may serve.
    if not succeeds([*apt, "install", "-y", "--no-install-recommends", *packages]):
        say(f"That failed. As root, run: apt-get install {names}")


def succeeds(command: list[str]) -> bool:
    """Run a step of the set-up. Standard output is the app's alone, so that `--json` stays clean."""
    try:
        return subprocess.run(command, cwd=ROOT, stdout=2).returncode == 0
    except OSError:
        return False


def become(command: list[str]) -> int:
    """Hand over to a program, which then gets Ctrl-C and gives the exit code."""
    if os.name != "nt":
        os.execv(command[0], command)
    program = subprocess.Popen(command)
    while True:
        try:
            return program.wait()
        except KeyboardInterrupt:
            continue


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
