"""The table of docs/rays.md: the techniques that cast rays, against those that read a map."""

from pathlib import Path
from statistics import mean

from program import ATRIUM, Results, publish, seeded, table

CASES = ("pcss", "layered", "hybrid", "traced")
SUNS = ("0.53", "2", "5")
OPTIONS = ("--size", "1280x720", "--show", "shadow", "--error", "--count", "--swimming", "off", "--frames", "1")


def row(sun: str, case: str, results: Results) -> list[str]:
    ratios = [results.mean_and_worst(case, figure, "pcss") for figure in ("rmse_all", "whole_ms")]
    rays = results.each(case, "rays")
    counts = ["", ""]
    if any(rays):
        counts = [f"{mean(rays):.2f} ({max(rays):.2f})", f"{results.of(case, 'nodes') / mean(rays):.0f}"]
    return [f"{sun}°", f"`{case}`", *ratios, *counts]


def make(sponza: Path, bistro: Path) -> None:
    views = [*seeded("Bistro", bistro).views, *seeded("Sponza", sponza).views, *seeded("Atrium", ATRIUM, 1).views]
    by_sun = {sun: Results(views, CASES, "--sun-angle", sun, *OPTIONS) for sun in SUNS}
    header = ["Sun", "Technique", "Error ÷ `pcss`", "Whole cost ÷ `pcss`", "Rays a pixel", "Nodes a ray"]
    rows = [row(sun, case, results) for sun, results in by_sun.items() for case in CASES[1:]]
    publish("docs/rays.md", "rays", table(header, rows), by_sun[SUNS[0]].caption())
