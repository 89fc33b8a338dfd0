"""Run the benchmarks named, or all of them, each in a process of its own. They print one Markdown table."""

import subprocess
import sys

NAMES = (
    "paper",
    "astar",
    "lagrangian",
    "records",
    "generic",
    "budgets",
    "methods",
    "planning",
    "aims",
    "studies",
    "loading",
    "doubts",
    "scaling",
    "starting",
    "window",
    "endurance",
)

if __name__ == "__main__":
    print("| Measure | Target | Measured |\n|---|---|---|", flush=True)
    failed = [
        name
        for name in sys.argv[1:] or NAMES
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode
    ]
    sys.exit(f"These failed: {', '.join(failed)}" if failed else 0)
