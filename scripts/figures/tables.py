"""The measured tables of docs/performance.md, and the README's share of them."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import stress_scenes
from program import ATRIUM, IMAGES, PROGRAM, ROOT, Results, Scene, publish, run, table

PAGE = "docs/performance.md"
ANGLES = ("0.53", "2", "5")
FULL_HD = ("--size", "1920x1080")
SCORED = ("--error-size", "960x540")
# Leaving the lighting out changes no shadow pass, and saves a quarter of the wait.
UNLIT = ("--show", "shadow")
EVERY_TAP = "pcss,early-out=off"
OURS = ("pcss", "penumbra-mask", "adaptive", "layered")


def headline(scenes: list[Scene]) -> None:
    rows, summary = [], []
    for scene in scenes:
        runs = [
            Results(scene.views, [*OURS, EVERY_TAP], *FULL_HD, *SCORED, *UNLIT, "--sun-angle", angle, "--frames", "5")
            for angle in ANGLES
        ]
        for angle, results in zip(ANGLES, runs):
            for case in OURS:
                rows.append(
                    [
                        f"{scene.name}, {angle}°" if case == "pcss" else "",
                        f"`{case}`",
                        f"{results.of(case, 'shadow_ms'):.0f}",
                        f"{results.ratio(case, 'shadow_ms'):.2f}",
                        f"{results.ratio(case, 'shadow_ms', EVERY_TAP):.2f}",
                        f"{results.of(case, 'rmse'):.4f}",
                        f"{results.ratio(case, 'rmse'):.2f}",
                        f"{1000 * results.of(case, 'swimming'):.1f}",
                        f"{results.ratio(case, 'map_ms'):.2f}",
                        f"{results.of(case, 'map_bytes') / 2**20:.0f}",
                    ]
                )
        for case in ("adaptive", "layered"):
            ratios = [
                " / ".join(f"{r.ratio(case, figure):.2f}" for r in runs) for figure in ("shadow_ms", "rmse", "map_ms")
            ]
            summary.append([f"`{case}`", scene.name, *ratios, f"{runs[1].of(case, 'map_bytes') / 2**20:.0f} MiB"])
    header = [
        "Scene, sun",
        "Technique",
        "`shadow_ms`",
        "÷ `pcss`",
        "÷ every tap",
        "RMSE",
        "÷ `pcss`",
        "Swimming ×1000",
        "`map_ms` ÷ `pcss`",
        "Map MiB",
    ]
    publish(PAGE, "headline", table(header, rows), runs[0].caption())
    header = ["Against PCSS", "Scene", "Shadow time", "Error", "Map time", "Map memory"]
    publish("README.md", "headline", table(header, sorted(summary, key=lambda row: row[0])), runs[0].caption())


def paper(scene: Scene) -> None:
    checkered = ("pcss,checkerboard=spatial", "penumbra-mask,checkerboard=spatial")
    plain = "optimized-pcf,pcf-method=plain"
    cases = ["pcf", "pcss", "penumbra-mask", *checkered, "optimized-pcf", plain, "optimized-pcf,pcf-method=gather"]
    results = Results(scene.views, cases, *FULL_HD, "--sun-angle", "2", "--frames", "7")
    search = results.passes("penumbra-mask", "penumbra")
    whole = results.of("penumbra-mask", "shadow_ms")
    rows = [
        ("Regular shadow mask", "`pcf`", 0.84, results.of("pcf", "shadow_ms")),
        ("Regular CHSS shadow mask", "`pcss`", 1.72, results.of("pcss", "shadow_ms")),
        ("Penumbra mask", "its search and blur", 0.115, search),
        ("Shadow mask using penumbra mask", "its other passes", 0.62, whole - search),
        ("Both together", "`penumbra-mask`", 0.74, whole),
        ("Regular CHSS, checkerboarded", f"`{checkered[0]}`", 1.17, results.of(checkered[0], "shadow_ms")),
        ("Both together, checkerboarded", f"`{checkered[1]}`", 0.76, results.of(checkered[1], "shadow_ms")),
    ]
    cells = [
        [row, ours, f"{theirs}", f"{theirs / 1.72:.2f}", f"{ms:.1f}", f"{ms / rows[1][3]:.3f}"]
        for row, ours, theirs, ms in rows
    ]
    least = min(results.of(case, "frame_ms") / results.of(case, "wall_ms") for case in cases)
    publish(
        PAGE,
        "paper",
        table(["Sterna's row", "Here", "His ms", "÷ CHSS", "Our ms", "÷ `pcss`"], cells),
        f"{results.caption()} In every case `frame_ms` is at least {100 * least:.1f}% of `wall_ms`.",
    )
    cells = [
        [f"`{case}`", f"{results.of(case, 'shadow_ms'):.1f}", f"{results.ratio(case, 'shadow_ms', plain):.3f}"]
        for case in cases[5:]
    ]
    publish(PAGE, "witness", table(["5x5 filter", "`shadow_ms`", "÷ plain"], cells), results.caption())


def overview(name: str, results: Results) -> None:
    rows = [
        [
            f"`{case}`",
            *(f"{results.of(case, figure):.0f}" for figure in ("shadow_ms", "map_ms")),
            f"{results.of(case, 'rmse'):.4f}",
            f"{results.of(case, 'map_bytes') / 2**20:.0f}",
        ]
        for case in results.cases()
    ]
    publish(PAGE, name, table(["Case", "`shadow_ms`", "`map_ms`", "RMSE", "Map MiB"], rows), results.caption())


def chart(scene: Scene) -> None:
    options = (*FULL_HD, *SCORED, *UNLIT, "--swimming", "off", "--frames", "3", "--chart", str(IMAGES / "chart.svg"))
    overview("chart", Results(scene.views[2:], [], *options))


def storage(scene: Scene) -> None:
    formats = ("depth16", "depth24", "depth32", "r32f", "r16f", "rgba8")
    cases = [f"pcss,map-format={name}" for name in formats] + [
        "pcss,far-tap-mips=on",
        "pcss,cascades=1",
        "pcss,cascade-fit=visible",
    ]
    overview(
        "storage",
        Results(scene.views[:1], cases, "--size", "960x540", *UNLIT, "--error", "--swimming", "off", "--frames", "3"),
    )


def refine(scenes: list[Scene]) -> None:
    case = "penumbra-mask,refine=on"
    rows = []
    for scene in scenes:
        options = ("--size", "960x540", *UNLIT, "--error", "--swimming", "off", "--frames", "1")
        runs = [Results(scene.views, [case], *options, "--sun-angle", angle) for angle in ANGLES]
        rows.append([scene.name, *(f"{results.of(case, 'rmse'):.4f}" for results in runs)])
    publish(PAGE, "refine", table(["RMSE at frame 64", *(f"{angle}°" for angle in ANGLES)], rows), runs[0].caption())


def growth() -> None:
    def row(label: str, view: list[str], size: str, angle: str) -> list[str]:
        results = Results([view], OURS, "--size", size, *UNLIT, "--sun-angle", angle, "--frames", "3")
        times = [f"{results.of(case, 'shadow_ms'):.0f} ({results.ratio(case, 'shadow_ms'):.2f})" for case in OURS]
        captions.append(results.caption())
        return [label, *times, *(f"{results.of(case, 'map_ms'):.0f}" for case in ("pcss", "layered"))]

    captions: list[str] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(shutil.copytree(ATRIUM.parent, Path(name) / "atrium"))
        stress_scenes.write_subdivided(ATRIUM, folder / ATRIUM.name)
        stress_scenes.write_grating(folder / "grating.obj")
        grating = [str(folder / "grating.obj"), "--eye", "0,4,0.01", "--target", "0,0,0", "--sun-dir", "0.05,1,0.02"]
        rows = [
            row("Atrium, 960x540, 2°", [], "960x540", "2"),
            row("Ten times the triangles", [str(folder / ATRIUM.name)], "960x540", "2"),
            row("Four times the pixels", [], "1920x1080", "2"),
            row("Sun 0.53°", [], "960x540", "0.53"),
            row("Sun 10°", [], "960x540", "10"),
            row("All wide penumbra, 1920x1080", grating, "1920x1080", "5"),
            row("All narrow penumbra, 1920x1080", grating, "1920x1080", "0.53"),
        ]
    publish(
        PAGE, "growth", table(["", *(f"`{case}`" for case in OURS), "`map_ms`", "layered `map_ms`"], rows), captions[0]
    )


def whole_command(*arguments: str) -> str:
    """Seconds and peak memory of one `render`, run once before so that the driver's shader cache is warm."""
    with tempfile.TemporaryDirectory() as folder:
        command = [PROGRAM, "render", *arguments, "--out", str(Path(folder) / "picture.png")]
        run(*command)
        start = time.monotonic()
        usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)[2]
        return f"{time.monotonic() - start:.1f} s, {usage.ru_maxrss / 1024:.0f} MiB"


def loading(scene: Scene) -> None:
    view = scene.views[0]
    rows = [
        ["`render` at 1920x1080: load, upload, draw and save", whole_command(*view, *FULL_HD)],
        ["The same with `--technique layered`", whole_command(*view, *FULL_HD, "--technique", "layered")],
        [
            "`render --technique reference` at 960x540, 128 rays",
            whole_command(*view, "--size", "960x540", "--technique", "reference"),
        ],
    ]
    benchmark = str(ROOT / "build" / "penumbra_load_benchmark")
    publish(
        PAGE,
        "loading",
        table(["Sponza, first view", "Whole process"], rows),
        f"```\n{run(benchmark, view[0])}{run(benchmark)}```",
    )
