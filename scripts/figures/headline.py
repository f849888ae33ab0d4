"""The headline: each technique's error over every pixel against its whole cost, as a curve over map sizes."""

import math
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from program import ATRIUM, IMAGES, Results, publish, seeded, table

PAGE = "docs/performance.md"
TECHNIQUES = ("pcss", "penumbra-mask", "adaptive", "layered")
MAP_SIZES = (512, 1024, 2048, 4096)
DEFAULT_MAP_SIZE = 2048
SUNS = ("0.53", "5")
OPTIONS = ("--size", "1280x720", "--show", "shadow", "--error", "--swimming", "off", "--frames", "3")


def views(sponza: Path, bistro: Path) -> list[list[str]]:
    return [*seeded("Bistro", bistro, 3).views, *seeded("Sponza", sponza, 2).views, *seeded("Atrium", ATRIUM, 1).views]


def fitted(technique: str, size: int = DEFAULT_MAP_SIZE) -> str:
    return f"{technique},map-size={size}"


def plain(technique: str, size: int = DEFAULT_MAP_SIZE) -> str:
    return f"{fitted(technique, size)},cascade-splits=auto"


@dataclass(frozen=True)
class Reading:
    value: float
    reached: bool  # otherwise no map size reaches the limit, and the value is that of the nearest


def least_within(curve: Sequence[tuple[float, float]], limit: float) -> Reading:
    """The least y on a curve of (x, y) where x is within the limit. Its segments are straight on logarithmic axes."""
    candidates = [y for x, y in curve if x <= limit]
    for (x0, y0), (x1, y1) in zip(curve, curve[1:]):
        if min(x0, x1) < limit < max(x0, x1):
            candidates.append(y0 * math.pow(y1 / y0, math.log(limit / x0) / math.log(x1 / x0)))
    return Reading(min(candidates), True) if candidates else Reading(min(curve)[1], False)


def mean_and_worst(readings: Sequence[Reading]) -> str:
    values = [reading.value for reading in readings]
    missed = sum(not reading.reached for reading in readings)
    return f"{mean(values):.2f} ({max(values):.2f})" + (f", never in {missed} of {len(values)}" if missed else "")


def curves(results: Results, technique: str) -> list[list[tuple[float, float]]]:
    """For each view, the cost and the error at each map size, as ratios to those of PCSS with its default map."""
    points = [
        zip(*(results.ratios(fitted(technique, size), figure, fitted("pcss")) for figure in ("whole_ms", "rmse_all")))
        for size in MAP_SIZES
    ]
    return [list(curve) for curve in zip(*points)]


def gains(results: Results, technique: str) -> list[str]:
    each = curves(results, technique)
    return [
        mean_and_worst([least_within([(error, cost) for cost, error in curve], 1) for curve in each]),
        mean_and_worst([least_within(curve, 1) for curve in each]),
    ]


def gains_table(by_sun: dict[str, Results]) -> str:
    rows = [
        [f"{sun}°", f"`{technique}`", *gains(results, technique)]
        for sun, results in by_sun.items()
        for technique in TECHNIQUES[1:]
    ]
    return table(["Sun", "Technique", "Whole cost at equal error", "Error at equal cost"], rows)


def draw_curves(by_sun: dict[str, Results]) -> None:
    colours = ("#56708f", "#3f9d6b", "#e8701a", "#9350b8")
    script = [
        'set terminal svg size 920,440 font "sans-serif,13" background "#ffffff"',
        f"set output '{IMAGES / 'curves.svg'}'",
        "set multiplot layout 1,2",
        'set border 3 linecolor "#9aa3b1"; set tics nomirror textcolor "#38414f"',
        'set grid linetype 1 linecolor "#e8ebf0"; set key bottom left Left reverse',
        "set logscale x 2; set xrange [0.25:4]; set yrange [0:*]; set offsets 0, 0, graph 0.05, 0",
        'set xlabel "Whole cost ÷ PCSS at 2048 (logarithmic)"; set ylabel "Error over every pixel ÷ PCSS at 2048"',
    ]
    for sun, results in by_sun.items():
        plots = []
        for number, (technique, colour) in enumerate(zip(TECHNIQUES, colours)):
            script.append(f"$curve{number} << END")
            for size, points in zip(MAP_SIZES, zip(*curves(results, technique))):
                script.append(f"{mean(cost for cost, _ in points)} {mean(error for _, error in points)} {size}")
            script.append("END")
            style = f'linewidth 2 pointtype 7 pointsize 0.6 linecolor "{colour}"'
            plots.append(f'$curve{number} using 1:2 with linespoints {style} title "{technique}"')
        plots.append('$curve0 using 1:2:3 with labels left offset 0.5,0.6 textcolor "#56708f" notitle')
        script += [f'set title "A sun of {sun}°"', "plot " + ", ".join(plots)]
    subprocess.run(["gnuplot"], input="\n".join([*script, "unset multiplot"]), text=True, check=True)


def make(sponza: Path, bistro: Path) -> None:
    cases = [fitted(technique, size) for size in MAP_SIZES for technique in TECHNIQUES]
    cases += [plain(technique) for technique in TECHNIQUES]
    by_sun = {sun: Results(views(sponza, bistro), cases, "--sun-angle", sun, *OPTIONS) for sun in SUNS}
    draw_curves(by_sun)
    caption = by_sun[SUNS[0]].caption()

    for page in (PAGE, "README.md"):
        publish(page, "headline", gains_table(by_sun), caption)

    header = ["Sun", "Technique", "Whole cost ÷ `pcss`", "Error ÷ `pcss`"]
    header += ["`map_ms`", "`shadow_ms`", "`rmse_all`", "Triangles, 1000s"]
    for name, case_of in (("fitted", fitted), ("plain", plain)):
        rows = [
            [
                f"{sun}°",
                f"`{technique}`",
                results.mean_and_worst(case_of(technique), "whole_ms", case_of("pcss")),
                results.mean_and_worst(case_of(technique), "rmse_all", case_of("pcss")),
                f"{results.of(case_of(technique), 'map_ms'):.0f}",
                f"{results.of(case_of(technique), 'shadow_ms'):.0f}",
                f"{results.of(case_of(technique), 'rmse_all'):.4f}",
                f"{results.of(case_of(technique), 'light_triangles') / 1000:.0f}",
            ]
            for sun, results in by_sun.items()
            for technique in TECHNIQUES
        ]
        publish(PAGE, name, table(header, rows), caption)
