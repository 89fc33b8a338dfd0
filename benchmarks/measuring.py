"""What the benchmarks share."""

import subprocess
import sys
from pathlib import Path
from time import perf_counter, process_time

import psutil

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def row(measure, target, measured):
    print(f"| {measure} | {target} | {measured} |", flush=True)


def timed(work):
    """What the work returns, and its seconds."""
    began = perf_counter()
    return work(), perf_counter() - began


def peak_memory(*arguments):
    """The output of a Python process, and the most bytes that it held."""
    with psutil.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, text=True) as process:
        peak = 0
        while True:
            try:
                peak = max(peak, process.memory_info().rss)
                process.wait(0.05)
            except psutil.TimeoutExpired:
                continue
            except psutil.NoSuchProcess:
                pass
            return process.stdout.read(), peak


def cpu_timed(work):
    """The same in processor time."""
    began = process_time()
    return work(), process_time() - began
