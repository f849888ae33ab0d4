"""The measured tables of docs/performance.md, other than the headline's."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import stress_scenes
from program import ATRIUM, IMAGES, PROGRAM, ROOT, Results, Scene, publish, run, table

PAGE = "docs/performance.md"
FULL_HD = ("--size", "1920x1080")
# Leaving the lighting out changes no shadow pass, and saves a quarter of the wait.
UNLIT = ("--show", "shadow")
SCORED = ("--error", "--swimming", "off")
OURS = ("pcss", "penumbra-mask", "adaptive", "layered")


def paper(scene: Scene) -> None:
    def column(pcf: str, pcss: str, mask: str) -> list[str]:
        search, whole = results.passes(mask, "penumbra"), results.of(mask, "shadow_ms")
        times = [results.of(pcf, "shadow_ms"), results.of(pcss, "shadow_ms"), search, whole - search, whole]
        times += [results.of(f"{case},checkerboard=spatial", "shadow_ms") for case in (pcss, mask)]
        return [f"{ms:.0f} ({ms / times[1]:.2f})" for ms in times]

    his = ("sterna,technique=pcf", "sterna,technique=pcss", "sterna")
    ours = ("pcf", "pcss", "penumbra-mask")
    checkered = [f"{case},checkerboard=spatial" for case in (*his[1:], *ours[1:])]
    filters = [f"optimized-pcf,pcf-method={method}" for method in ("plain", "optimized", "gather")]
    results = Results(scene.views, [*his, *ours, *checkered, *filters], *FULL_HD, *UNLIT, "--frames", "3")
    published = {
        "Regular shadow mask": 0.84,
        "Regular CHSS shadow mask": 1.72,
        "Penumbra mask": 0.115,
        "Shadow mask using penumbra mask": 0.62,
        "Both together": 0.74,
        "Regular CHSS, checkerboarded": 1.17,
        "Both together, checkerboarded": 0.76,
    }
    rows = zip(published, [f"{ms} ({ms / 1.72:.2f})" for ms in published.values()], column(*his), column(*ours))
    publish(PAGE, "paper", table(["His row", "His paper", "His method here", "Our defaults"], rows), results.caption())
    cells = [
        [f"`{case}`", f"{results.of(case, 'shadow_ms'):.0f}", f"{results.ratio(case, 'shadow_ms', filters[0]):.2f}"]
        for case in filters
    ]
    publish(PAGE, "witness", table(["5x5 filter", "`shadow_ms`", "÷ plain"], cells), results.caption())


def overview(name: str, results: Results, formats: dict[str, str]) -> None:
    rows = [
        [
            f"`{case}`",
            *(format(results.of(case, figure), spec) for figure, spec in formats.items()),
            f"{results.of(case, 'map_bytes') / 2**20:.0f}",
        ]
        for case in results.cases()
    ]
    publish(PAGE, name, table(["Case", *(f"`{figure}`" for figure in formats), "Map MiB"], rows), results.caption())


TIMES_AND_ERROR = {"map_ms": ".0f", "shadow_ms": ".0f", "rmse": ".4f", "rmse_all": ".4f"}


def chart(scene: Scene) -> None:
    options = (*FULL_HD, *UNLIT, "--count", "--frames", "3", "--chart", str(IMAGES / "chart.svg"))
    counts = {"swimming": ".4f", "map_reads": ".1f", "other_reads": ".1f", "wave_reads": ".1f"}
    results = Results(scene.views[:1], [], *options)
    overview("chart", results, TIMES_AND_ERROR | counts)


def storage(scene: Scene) -> None:
    changes = [f"map-format={name}" for name in ("depth16", "depth24", "depth32", "r32f", "r16f", "rgba8")]
    changes += ["far-tap-mips=on", "cascades=1", "share-atlas=off", "cascade-fit=visible"]
    changes += ["caster-culling=off", "refine=on"]
    cases = [f"pcss,{change}" for change in changes]
    overview("storage", Results(scene.views[:1], cases, "--size", "960x540", *UNLIT, *SCORED), TIMES_AND_ERROR)


def options(scene: Scene) -> None:
    """What each thing is worth that an engine may leave out of the host."""
    changes = ["tile-list=off", "contact-trace=off", "face-normals=off", "search-bounds=off", "cascade-splits=auto"]
    changes += ["cascade-splits=auto,cascade-choice=bounds"]
    cases = ["adaptive", *(f"adaptive,{change}" for change in changes)]
    results = Results(scene.views, cases, "--size", "1280x720", *UNLIT, *SCORED, "--count", "--frames", "3")
    counts = {"wave_reads": ".1f", "draws": ".0f", "dispatches": ".0f", "barriers": ".0f"}
    overview("options", results, TIMES_AND_ERROR | counts)


def taa(sponza: Path, bistro: Path) -> None:
    cases = ["pcss,search-taps=8,filter-taps=8", *OURS]
    flags = ("--size", "640x360", *UNLIT, *SCORED, "--frames", "1")
    still = [[str(scene), "--view", "eye-1..2"] for scene in (sponza, bistro)]
    walk = [[str(sponza), "--walk", "auto", "--walk-moments", "2"]]
    columns = {
        "Without TAA": Results(still, cases, *flags),
        "With TAA, at rest": Results(still, cases, *flags, "--taa", "on"),
        "Without TAA, walking": Results(walk, cases, *flags),
        "With TAA, walking": Results(walk, cases, *flags, "--taa", "on"),
    }

    def cell(results: Results, case: str) -> str:
        return f"{results.of(case, 'rmse_all'):.4f} ({results.ratio(case, 'rmse_all'):.2f})"

    rows = [[f"`{case}`", *(cell(results, case) for results in columns.values())] for case in cases]
    publish(PAGE, "taa", table(["Case", *columns], rows), columns["Without TAA"].caption())


def growth() -> None:
    def row(label: str, view: list[str], size: str, angle: str) -> list[str]:
        results = Results([view], OURS, "--size", size, *UNLIT, "--sun-angle", angle, "--frames", "3")
        captions.append(results.caption())
        return [label, *(f"{results.of(case, 'map_ms'):.0f} + {results.of(case, 'shadow_ms'):.0f}" for case in OURS)]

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
    publish(PAGE, "growth", table(["", *(f"`{case}`" for case in OURS)], rows), captions[0])


def motion() -> None:
    cases, motions = ("pcss", "layered"), ("light", "camera", "objects")
    options = ("--size", "960x540", *UNLIT, "--time", "4", "--frames", "45", "--moving", *motions)
    results = Results([[]], cases, *options)

    def cell(case: str) -> str:
        return f"{results.of(case, 'map_ms_mean'):.0f} ({results.of(case, 'map_ms_worst'):.0f})"

    rows = [[f"`{case}`", *(cell(f"{case} ({moving})") for moving in motions)] for case in cases]
    publish(PAGE, "motion", table(["Map, ms", *(f"`{moving}`" for moving in motions)], rows), results.caption())


# An eye, its target and the lamp, in Sponza.
LAMP_PLACES = (
    ("-9,1.8,-0.4", "0,1.5,0", "-4,3.5,0.3"),
    ("2,5.5,1.6", "-2,3.5,-2.5", "0,7,0.3"),
    ("3,4,0", "0,0,-0.6", "2.5,2.5,0.6"),
)


def lamps(scene: Scene) -> None:
    views = [
        [scene.views[0][0], "--eye", eye, "--target", target, "--light-position", lamp]
        for eye, target, lamp in LAMP_PLACES
    ]
    shapes = {"point": ["--light-radius", "0.25"], "rect": ["--light-width", "1.5", "--light-height", "0.2"]}
    rows = []
    for kind, size in shapes.items():
        options = ("--light", kind, *size, "--size", "640x360", *UNLIT, *SCORED, "--frames", "1")
        results = Results(views, ("hard", *OURS), *options)
        rows.append([f"`{kind}`", *(results.mean_and_worst(case, "rmse_all", "hard") for case in OURS)])
    publish(PAGE, "lamps", table(["Error ÷ `hard`", *(f"`{case}`" for case in OURS)], rows), results.caption())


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
        table(["Sponza, `eye-1`", "Whole process"], rows),
        f"```\n{run(benchmark, view[0])}{run(benchmark)}```",
    )
