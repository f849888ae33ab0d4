"""The chart and the table of docs/many-lights.md: cost and error against the number of lamps."""

import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import yard
from program import IMAGES, Results, publish, table

COLOURS = {"hard": "#9aa3b1", "pcss": "#56708f", "layered": "#9350b8", "hybrid": "#3f9d6b", "traced": "#e8701a"}
SIDES = (1, 2, 4, 8, 16)  # of the grid of lamps
OPTIONS = ("--size", "960x540", "--show", "shadow", "--error", "--swimming", "off", "--frames", "2")


@dataclass(frozen=True)
class Place:
    name: str
    view: list[str]
    floor: tuple[float, float]
    reach: Callable[[int], float]  # of the lamps, by the side of their grid


def measure(place: Place, folder: Path) -> dict[int, Results]:
    by_count = {}
    for side in SIDES:
        lamps = folder / "lamps.json"
        yard.write_lamps(lamps, side, place.floor, place.reach(side))
        by_count[side * side] = Results([place.view], list(COLOURS), "--lights", str(lamps), *OPTIONS)
    return by_count


def draw_chart(by_place: dict[str, dict[int, Results]]) -> None:
    script = [
        'set terminal svg size 920,720 font "sans-serif,13" background "#ffffff"',
        f"set output '{IMAGES / 'many-lights.svg'}'",
        f"set multiplot layout 2,{len(by_place)}",
        'set border 3 linecolor "#9aa3b1"; set tics nomirror textcolor "#38414f"',
        'set grid linetype 1 linecolor "#e8ebf0"; set key top left Left reverse',
        'set logscale x 4; set xrange [0.8:320]; set xlabel "Lamps (logarithmic)"',
    ]
    axes = {
        "whole_ms": 'set logscale y; set ylabel "Whole cost in ms, all redrawn (logarithmic)"',
        "rmse_all": 'unset logscale y; unset key; set yrange [0:*]; set ylabel "Error over every pixel"',
    }
    for figure, axis in axes.items():
        script.append(axis)
        for name, by_count in by_place.items():
            plots = []
            for case, colour in COLOURS.items():
                points = [f"{count} {results.of(case, figure)}" for count, results in by_count.items()]
                script += [f"${case} << END", *points, "END"]
                style = f'linewidth 2 pointtype 7 pointsize 0.6 linecolor "{colour}"'
                plots.append(f'${case} with linespoints {style} title "{case}"')
            script += [f'set title "{name}"', "plot " + ", ".join(plots)]
    subprocess.run(["gnuplot"], input="\n".join([*script, "unset multiplot"]), text=True, check=True)


def row(name: str, count: int, results: Results) -> list[str]:
    costs = [f"{results.ratio(case, 'whole_ms', 'layered'):.2f}" for case in ("pcss", "hybrid", "traced")]
    errors = [f"{results.ratio(case, 'rmse_all', 'hard'):.2f}" for case in ("pcss", "layered", "hybrid", "traced")]
    share = results.of("layered", "map_ms") / results.of("layered", "whole_ms")
    return [name, str(count), " / ".join(errors), " / ".join(costs), f"{share:.0%}"]


def make(sponza: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yard.write_yard(folder / "yard.obj")
        in_yard = [str(folder / "yard.obj"), "--eye", "10,3.2,9.5", "--target", "2,0,0"]
        in_sponza = [str(sponza), "--eye", "9,1.7,-0.3", "--target", "0,1.5,1"]
        places = (
            Place("Yard, with a fixed range", in_yard, yard.FLOOR, lambda _: 4),
            Place("Sponza, with a shrinking range", in_sponza, (24, 10), lambda side: 16 / side),
        )
        by_place = {place.name: measure(place, folder) for place in places}
    draw_chart(by_place)
    header = [
        "Scene",
        "Lamps",
        "Error ÷ `hard`, for `pcss` / `layered` / `hybrid` / `traced`",
        "Whole cost ÷ `layered`, for `pcss` / `hybrid` / `traced`",
        "The atlas's share of `layered`'s cost",
    ]
    rows = [row(name.split(",")[0], *each) for name, by_count in by_place.items() for each in by_count.items()]
    publish("docs/many-lights.md", "many-lights", table(header, rows), by_place[places[0].name][1].caption())
