"""Print pip constraints that hold each dependency of pyproject.toml at its lowest declared version."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
optional = [requirement for extra in project["optional-dependencies"].values() for requirement in extra]
for requirement in project["dependencies"] + optional:
    if floor := re.match(r"([\w.-]+)[^;]*?>=\s*([\w.]+)", requirement):
        print("{}=={}".format(*floor.groups()))
    elif requirement not in optional:
        sys.exit(f"The dependency '{requirement}' has no lowest version. Give it one with >=.")
