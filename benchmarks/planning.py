"""Plans on published data, and the web page of the first example's run."""

import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import subviz
from benchmarks.measuring import DATA, row, timed
from subviz.files.folders import example_path

CITIES = {
    "San Francisco": "san-francisco/distances.csv --client-column DestinationName --site-column name --value-column "
    "distance --weight-column demand --values cost -k 4 --sweep 1 16",
    "Brighton": "brighton/travel_seconds.csv --values cost --weights brighton/demand.csv -k 3 --sweep 1 6",
}


def command(*words):
    """Its seconds, from the start of Python to its end."""
    return timed(
        lambda: subprocess.run(
            [sys.executable, "-m", "subviz", *map(str, words)],
            cwd=DATA if DATA.is_dir() else None,
            check=True,
            capture_output=True,
        )
    )[1]


def cities(folder):
    for name, words in CITIES.items():
        words = [*words.split(), "--alternatives", 10]
        seconds = [
            median(command("plan", *words, "--report", folder / f"a.{suffix}") for _ in range(3))
            for suffix in ("html", "pdf")
        ]
        row(
            f"{name}: every k, ten runners-up and the report, as a whole command",
            "≤ 3 s",
            "{:.1f} s as HTML, {:.1f} s as PDF".format(*seconds),
        )


def pmed10():
    instance = subviz.load(DATA / "pmed/pmed10.txt")
    subviz.plan(instance, alternatives=2)
    pairs = [
        (
            timed(lambda: subviz.plan(instance, sweep=(1, 67))),
            timed(lambda: [subviz.solve(instance.what_if(k=k)) for k in range(1, 68)]),
        )
        for _ in range(3)
    ]
    (plan, _), (runs, _) = pairs[0]
    assert [(each.value, each.proven) for each in plan.sizes.values()] == [(run.value, True) for run in runs]
    together, apart = (median(pair[side][1] for pair in pairs) for side in (0, 1))
    row(
        "pmed10: a sweep of k = 1 to 67, against the separate solves",
        "faster",
        f"{apart / together:.2f}× faster ({together:.2f} s and {apart:.2f} s)",
    )
    for k in (67, 10):
        plan, seconds = timed(lambda k=k: subviz.plan(instance.what_if(k=k), alternatives=10))
        assert [each.proven for each in plan.runners_up] == [True] * 10
        row(f"pmed10: ten runners-up, proven, with k = {k}", "≤ 1 s", f"{seconds:.2f} s")


def web_page(folder):
    run, page = subviz.solve(subviz.load(example_path("libraries")), "bb-icg+"), folder / "run.html"
    subviz.save(run, folder / "run.json")
    seconds, shown = command("replay", folder / "run.json", "-o", page), "not opened without Chromium"
    if program := shutil.which("chromium"):
        from playwright.sync_api import sync_playwright

        with sync_playwright() as playwright:
            tab = playwright.chromium.launch(executable_path=program).new_page()
            tab.goto(f"{page.as_uri()}#step=200")
            ready = tab.wait_for_selector("body[data-ready]").get_attribute("data-ready")
            shown = f"shown after {float(ready) / 1000:.2f} s"
    figures = f"{page.stat().st_size / 1e6:.1f} MB, written in {seconds:.1f} s, {shown}"
    row(f"Web page of BB-ICG+ on Libraries, all {len(run.recording.events)} steps", "3 MB, 5 s, 1 s", figures)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        if DATA.is_dir():
            pmed10()
            cities(Path(scratch))
        web_page(Path(scratch))
