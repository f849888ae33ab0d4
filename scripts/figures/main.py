"""Remakes the docs' pictures and tables. Run it through scripts/figures.sh, on a quiet machine."""

import argparse
from collections.abc import Callable
from pathlib import Path

import gpu
import headline
import many_lights
import pictures
import program
import rays
import tables

NEED_SPONZA = ("headline", "gpu", "rays", "options", "taa", "paper", "lamps", "lights", "loading")
NEED_BISTRO = ("headline", "gpu", "rays", "taa")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/figures.sh", description=__doc__)
    parser.add_argument("--sponza", type=Path, help="Crytek Sponza as an OBJ file in metres; see docs/performance.md")
    parser.add_argument("--bistro", type=Path, help="the exterior of Amazon Lumberyard's Bistro in metres, as glTF")
    atrium = program.seeded("Atrium", program.ATRIUM)
    parts: dict[str, Callable[[program.Scene], None]] = {
        "pictures": lambda _: pictures.make(),
        "animation": lambda _: pictures.animation(),
        "chart": lambda _: tables.chart(atrium),
        "storage": lambda _: tables.storage(atrium),
        "growth": lambda _: tables.growth(),
        "headline": lambda _: headline.make(arguments.sponza, arguments.bistro),
        "gpu": lambda _: gpu.make(arguments.sponza, arguments.bistro),
        "rays": lambda _: rays.make(arguments.sponza, arguments.bistro),
        "options": tables.options,
        "taa": lambda _: tables.taa(arguments.sponza, arguments.bistro),
        "paper": tables.paper,
        "motion": lambda _: tables.motion(),
        "lamps": tables.lamps,
        "lights": lambda _: many_lights.make(arguments.sponza),
        "loading": tables.loading,
    }
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    arguments: argparse.Namespace = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part named {unknown.pop()}; choose from {', '.join(parts)}")
    for scene in (arguments.sponza, arguments.bistro):
        if scene is not None and not scene.is_file():
            parser.error(f"there is no file {scene}")

    for name in arguments.parts or parts:
        if name in NEED_SPONZA and arguments.sponza is None:
            print(f"Left {name} as it is: it needs --sponza.")
        elif name in NEED_BISTRO and arguments.bistro is None:
            print(f"Left {name} as it is: it needs --bistro.")
        else:
            parts[name](program.seeded("Sponza", arguments.sponza or Path()))


if __name__ == "__main__":
    main()
