"""Running the built program, and putting what it measures into the docs."""

import json
import re
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = str(ROOT / "build" / "penumbra")
IMAGES = ROOT / "docs" / "images"
ATRIUM = ROOT / "build" / "atrium" / "atrium.obj"

Arguments = Sequence[str]


@dataclass(frozen=True)
class Scene:
    name: str
    views: list[list[str]]  # each a scene file, a camera and a sun, as arguments


def seeded(name: str, file: Path, count: int = 2) -> Scene:
    """No setting was tuned on these views."""
    return Scene(name, [[str(file), "--view", f"eye-{seed}"] for seed in range(1, count + 1)])


def run(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


class Results:
    """One run of `bench` for each view. A figure is the mean over them, unless its name says otherwise."""

    def __init__(self, views: Iterable[Arguments], cases: Arguments, *options: str) -> None:
        self.runs: list[dict[str, Any]] = []
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "results.json"
            chosen = [word for case in cases for word in ("--case", case)]
            for view in views:
                print(run(PROGRAM, "bench", *view, *chosen, *options, "--json", str(file)), flush=True)
                self.runs.append(json.loads(file.read_text(encoding="utf-8")))

    def cases(self) -> list[str]:
        return [entry["case"] for entry in self.runs[0]["cases"]]

    def entries(self, case: str) -> list[dict[str, Any]]:
        return [entry for results in self.runs for entry in results["cases"] if entry["case"] == case]

    def each(self, case: str, figure: str) -> list[float]:
        if figure == "whole_ms":
            return [float(entry["map_ms"] + entry["shadow_ms"]) for entry in self.entries(case)]
        flat = [entry | entry.get("work", {}) | entry.get("motion", {}) for entry in self.entries(case)]
        return [float(entry[figure]) for entry in flat]

    def of(self, case: str, figure: str) -> float:
        return mean(self.each(case, figure))

    def ratios(self, case: str, figure: str, baseline: str) -> list[float]:
        return [own / other for own, other in zip(self.each(case, figure), self.each(baseline, figure))]

    def mean_and_worst(self, case: str, figure: str, baseline: str) -> str:
        """Of the ratio in each view."""
        ratios = self.ratios(case, figure, baseline)
        return f"{mean(ratios):.2f} ({max(ratios):.2f})"

    def ratio(self, case: str, figure: str, baseline: str = "pcss") -> float:
        return self.of(case, figure) / self.of(baseline, figure)

    def passes(self, case: str, prefix: str) -> float:
        return mean(
            sum(float(step["ms"]) for step in entry["passes"] if step["name"].startswith(prefix))
            for entry in self.entries(case)
        )

    def caption(self) -> str:
        return f"Renderer: {self.runs[0]['renderer']}."


def table(header: Arguments, rows: Iterable[Arguments]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def publish(page: str, name: str, *paragraphs: str) -> None:
    """Replaces what stands between <!-- name --> and <!-- end --> in a page."""
    file = ROOT / page
    body = "\n\n".join(paragraphs).replace("\\", "\\\\")
    text, count = re.subn(
        rf"(<!-- {name} -->\n).*?(<!-- end -->)",
        rf"\g<1>{body}\n\g<2>",
        file.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    if count != 1:
        raise SystemExit(f"{page} has no place marked <!-- {name} -->")
    file.write_text(text, encoding="utf-8")
