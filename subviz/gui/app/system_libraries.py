"""Which of Qt's system libraries a Linux machine lacks. Without them Qt aborts, and blames the wrong one.

This file uses the standard library alone, so that the launcher can run it as a script. It then prints the
Debian packages to install, one a line.
"""

import ctypes
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

_IRREGULAR = {"libglib-2.0.so.0": "libglib2.0-0", "libgthread-2.0.so.0": "libglib2.0-0", "libz.so.1": "zlib1g"}


def missing_libraries(for_display: bool = True) -> list[str]:
    """File names, such as libxcb-icccm.so.4. Drawing without a display needs fewer."""
    spec = importlib.util.find_spec("PySide6")
    if sys.platform != "linux" or spec is None or spec.origin is None:
        return []
    qt = Path(spec.origin).parent / "Qt"
    binaries = [qt / "lib/libQt6Widgets.so.6", *[qt / "plugins/platforms/libqxcb.so"] * for_display]
    missing = set()
    for binary in filter(Path.exists, binaries):
        try:
            ctypes.CDLL(str(binary))
        except OSError as error:
            # The loader names the first only.
            missing |= {str(error).partition(":")[0], *_unresolved(binary)}
    return sorted(name for name in missing if re.fullmatch(r"lib[\w.+-]+\.so\.\d+", name))


def debian_packages(libraries: list[str]) -> list[str]:
    """By Debian's rule for naming them: libxcb-icccm.so.4 is in libxcb-icccm4."""
    packages = set()
    for library in libraries:
        name, _, version = library.lower().partition(".so.")
        packages.add(_IRREGULAR.get(library, f"{name}{'-' * name[-1].isdigit()}{version}"))
    return sorted(packages)


def _unresolved(binary: Path) -> list[str]:
    try:
        listing = subprocess.run(["ldd", binary], capture_output=True, encoding="utf-8", check=False).stdout
    except OSError:
        return []
    return re.findall(r"(\S+) => not found", listing)


if __name__ == "__main__":
    for package in debian_packages(missing_libraries()):
        print(package)
