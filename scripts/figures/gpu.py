"""The tables of docs/on-a-gpu.md, which need a real GPU."""

from pathlib import Path

import headline
from headline import DEFAULT_MAP_SIZE, MAP_SIZES, TECHNIQUES, fitted
from program import PROGRAM, Results, publish, run, table

PAGE = "docs/on-a-gpu.md"
RAY_TECHNIQUES = ("hybrid", "traced")
OPTIONS = ("--size", "1280x720", "--show", "shadow", "--error", "--swimming", "off", "--frames", "8")


def on_defaults(technique: str) -> str:
    return technique if technique in RAY_TECHNIQUES else fitted(technique)


def row(sun: str, technique: str, results: Results) -> list[str]:
    case = on_defaults(technique)
    return [
        f"{sun}°",
        f"`{technique}`",
        *(results.mean_and_worst(case, figure, fitted("pcss")) for figure in ("whole_ms", "rmse_all")),
        *(f"{results.of(case, figure):.2f}" for figure in ("map_ms", "shadow_ms")),
    ]


def make(sponza: Path, bistro: Path) -> None:
    if "llvmpipe" in run(PROGRAM, "--version"):
        print("Left gpu as it is: it needs a GPU.")
        return
    views = headline.views(sponza, bistro)
    defaults = [on_defaults(technique) for technique in (*TECHNIQUES, *RAY_TECHNIQUES)]
    other_sizes = [size for size in MAP_SIZES if size != DEFAULT_MAP_SIZE]
    curves = [fitted(technique, size) for size in other_sizes for technique in TECHNIQUES]
    by_sun = {
        sun: Results(views, defaults + (curves if sun in headline.SUNS else []), "--sun-angle", sun, *OPTIONS)
        for sun in ("0.53", "2", "5")
    }
    caption = by_sun["2"].caption()
    publish(PAGE, "headline", headline.gains_table({sun: by_sun[sun] for sun in headline.SUNS}), caption)

    header = ["Sun", "Technique", "Whole cost ÷ `pcss`", "Error ÷ `pcss`", "`map_ms`", "`shadow_ms`"]
    rows = [
        row(sun, technique, results) for sun, results in by_sun.items() for technique in (*TECHNIQUES, *RAY_TECHNIQUES)
    ]
    publish(PAGE, "defaults", table(header, rows), caption)
