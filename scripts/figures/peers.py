"""Real engines in Chromium, on the same views and rasteriser as Penumbra. Run it through scripts/peers.sh."""

import argparse
import base64
import json
import struct
import subprocess
import tempfile
import zlib
from pathlib import Path
from statistics import mean, median
from typing import Any

from program import PROGRAM, ROOT, Results, publish, run, table

PEERS = ROOT / "benchmarks" / "peers"
NAMES = {"babylon": "Babylon.js", "playcanvas": "PlayCanvas", "three": "three.js"}
SUNS = ("0.53", "2", "5")
OURS = ("pcss", "adaptive", "layered")
SCORED_SEEDS = range(1, 5)
TUNING_SEEDS = (101, 102)
SCORED_SIZE, TUNING_SIZE, TIMED_SIZE = (960, 540), (480, 270), (1920, 1080)

Json = dict[str, Any]
Size = tuple[int, int]


def grey_png(rows_from_bottom: bytes, size: Size) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    width, height = size
    rows = b"".join(b"\0" + rows_from_bottom[y * width:(y + 1) * width] for y in reversed(range(height)))
    parts = (b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), b"IDAT" + zlib.compress(rows), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, parts))


class Browser:
    def __init__(self, scene: Path, scratch: Path) -> None:
        self.scene, self.scratch = str(scene), scratch
        command = ["node", str(PEERS / "browser.mjs"), str(ROOT / "build" / "peers"), self.scene]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.versions = {peer: self.call(peer, "load", peer)["version"] for peer in NAMES}

    def call(self, peer: str, name: str, argument: object = None) -> Json:
        assert self.process.stdin and self.process.stdout
        print(json.dumps({"peer": peer, "call": name, "args": argument}), file=self.process.stdin, flush=True)
        answer: Json = json.loads(self.process.stdout.readline() or "null")
        if answer is None:
            raise SystemExit(f"{NAMES[peer]} failed in {name}")
        return answer

    def view(self, seed: int) -> Json:
        results = Results([[self.scene, "--view", f"eye-{seed}"]], ["hard"], "--size", "32x18", "--show", "shadow")
        settings = results.entries("hard")[0]["settings"]
        return {"eye": settings["eye"], "target": settings["target"], "sun": settings["sun-dir"]}

    def flags(self, view: Json) -> list[str]:
        names = {"eye": "eye", "target": "target", "sun": "sun-dir"}
        return [self.scene, *(f"--{flag}={','.join(map(str, view[key]))}" for key, flag in names.items())]

    def place(self, peer: str, view: Json, settings: Json, size: Size, shadows: str = "on") -> None:
        self.call(peer, "set", view | {"width": size[0], "height": size[1], "settings": settings, "shadows": shadows})
        self.call(peer, "frame")

    def error(self, peer: str, view: Json, settings: Json, sun: str, size: Size, rays: int = 128) -> float:
        self.place(peer, view, settings, size)
        mask, figures = self.scratch / "mask.png", self.scratch / "score.json"
        mask.write_bytes(grey_png(base64.b64decode(self.call(peer, "image")["grey"]), size))
        options = ("--sun-angle", sun, "--rays", str(rays), "--mask", str(mask), "--json", str(figures))
        run(PROGRAM, "score", *self.flags(view), *options)
        return float(json.loads(figures.read_text(encoding="utf-8"))["rmse"])

    def cost(self, peer: str, view: Json, settings: Json) -> float:
        """A frame with shadows, less one without."""

        def frame(shadows: str) -> float:
            self.place(peer, view, settings, TIMED_SIZE, shadows)
            return float(median(self.call(peer, "frame")["ms"] for _ in range(3)))

        return frame("on") - frame("off")


def tune(browser: Browser, peer: str, entry: Json, sun: str, views: list[Json]) -> None:
    """One round of coordinate descent, from the stored settings."""

    def error(settings: Json) -> float:
        return mean(browser.error(peer, view, entry["fixed"] | settings, sun, TUNING_SIZE, 32) for view in views)

    best = entry["tuned"][sun]
    least = error(best)
    for knob, choices in entry["knobs"].items():
        start = best[knob]
        for value in choices or [float(f"{start * factor:.3g}") for factor in (0.6, 1.6)]:
            if value != start and (found := error(best | {knob: value})) < least:
                best, least = best | {knob: value}, found
    entry["tuned"][sun] = best
    print(f"{peer} at {sun} degrees: {least:.4f} with {best}", flush=True)


def measure(browser: Browser, entries: Json) -> None:
    errors: dict[tuple[str, str], list[float]] = {(name, sun): [] for name in (*NAMES, *OURS) for sun in SUNS}
    costs: dict[str, list[float]] = {name: [] for name in (*NAMES, *OURS)}
    for view in map(browser.view, SCORED_SEEDS):
        ours = [browser.flags(view)]
        for sun in SUNS:
            options = ("--size", "%dx%d" % SCORED_SIZE, "--sun-angle", sun, "--error", "--swimming", "off")
            results = Results(ours, OURS, *options, "--show", "shadow", "--frames", "1")
            for case in OURS:
                errors[case, sun].append(results.of(case, "rmse"))
            for peer in NAMES:
                settings = entries[peer]["fixed"] | entries[peer]["tuned"][sun]
                errors[peer, sun].append(browser.error(peer, view, settings, sun, SCORED_SIZE))
        results = Results(ours, OURS, "--size", "%dx%d" % TIMED_SIZE, "--show", "shadow", "--frames", "3")
        for case in OURS:
            costs[case].append(results.of(case, "whole_ms"))
        for peer in NAMES:
            costs[peer].append(browser.cost(peer, view, entries[peer]["fixed"] | entries[peer]["tuned"]["2"]))

    def against_best(figures: dict[str, list[float]], name: str) -> str:
        best = min((figures[peer] for peer in NAMES), key=mean)
        ratios = [own / other for own, other in zip(figures[name], best)]
        return f"{mean(ratios):.2f} ({max(ratios):.2f})"

    columns = [{name: errors[name, sun] for name in costs} for sun in SUNS] + [costs]
    rows = [
        [
            f"{NAMES[name]} {browser.versions[name]}" if name in NAMES else f"`{name}`",
            *(
                format(mean(column[name]), ".0f" if column is costs else ".3f")
                + (f"; {against_best(column, name)}" if name in OURS else "")
                for column in columns
            ),
        ]
        for name in costs
    ]
    header = ["", *(f"`rmse` at {sun}°" for sun in SUNS), "Whole cost at 2°, ms"]
    publish("docs/performance.md", "peers", table(header, rows), results.caption())


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/peers.sh", description=__doc__)
    parser.add_argument("sponza", type=Path)
    parser.add_argument("--tune", action="store_true", help="search for the peers' settings, and measure nothing")
    arguments = parser.parse_args()
    entries = json.loads((PEERS / "settings.json").read_text(encoding="utf-8"))
    with tempfile.TemporaryDirectory() as scratch:
        browser = Browser(arguments.sponza.resolve(), Path(scratch))
        with browser.process:
            if not arguments.tune:
                measure(browser, entries)
                return
            views = [browser.view(seed) for seed in TUNING_SEEDS]
            for peer in NAMES:
                for sun in SUNS:
                    tune(browser, peer, entries[peer], sun, views)
                    (PEERS / "settings.json").write_text(json.dumps(entries, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
