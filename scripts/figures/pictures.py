"""The pictures in docs/images, all of the atrium."""

import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from program import IMAGES, PROGRAM, run

TECHNIQUES = (
    "hard pcf pcss penumbra-mask min-filter adaptive layered traced "
    "optimized-pcf gradient vsm evsm moments marched reference"
)


def render(file: Path, size: str, *options: str) -> str:
    run(PROGRAM, "render", "--size", size, "--out", str(file), *options)
    return str(file)


def save(source: str, name: str, *steps: str) -> None:
    run("convert", source, *steps, "-strip", "-sampling-factor", "1x1", "-quality", "88", str(IMAGES / name))


def comparison(folder: Path) -> None:
    panels: list[str] = []
    for technique, label in (("pcss", "PCSS"), ("layered", "layered (ours)"), ("reference", "ray traced")):
        file = render(
            folder / f"{technique}.png", "1920x1080", "--view", "Railing", "--sun-angle", "5", "--technique", technique
        )
        run("convert", file, "-crop", "760x620+440+420", "+repage", file)
        panels += ["-label", label, file]
    sheet = str(folder / "sheet.png")
    run("montage", "-font", "DejaVu-Sans", "-pointsize", "24", *panels, "-tile", "3x", "-geometry", "530x+3+3", sheet)
    save(sheet, "comparison.jpg")


def stills(folder: Path) -> None:
    save(render(folder / "atrium.png", "2560x1440", "--technique", "layered"), "atrium.jpg", "-resize", "1600x")
    night = render(folder / "night.png", "2560x1440", "--view", "Night", "--technique", "layered")
    save(night, "night.jpg", "-resize", "1600x")
    rose = render(folder / "rose.png", "2560x1440", "--view", "Rose", "--technique", "layered", "--sun-angle", "1")
    save(rose, "rose.jpg", "-resize", "1600x")
    for technique in TECHNIQUES.split():
        file = render(folder / "one.png", "1280x720", "--view", "Contact", "--technique", technique)
        save(file, f"{technique}.jpg", "-crop", "1040x400+200+90", "+repage", "-resize", "780x")
    for view in ("Dusk", "Strip"):
        file = render(folder / "lamp.png", "1600x900", "--view", view, "--technique", "layered", "--time", "3.4")
        save(file, f"{view.lower()}.jpg", "-resize", "800x")
    save(render(folder / "cascades.png", "800x450", "--show", "cascades", "--share-atlas", "off"), "cascades.jpg")


def window(folder: Path) -> None:
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24"], stdout=subprocess.PIPE, text=True
    )
    assert server.stdout is not None
    environment = {**os.environ, "DISPLAY": ":" + server.stdout.readline().strip(), "XDG_CONFIG_HOME": str(folder)}
    program = subprocess.Popen([PROGRAM, "--time", "3"], cwd=folder, env=environment, text=True)
    try:
        # Each mode needs a few frames to leave its time in the HUD.
        for key in ("F5", "F6", "F7", "F8", "F10", "F11", "shift+F12"):
            time.sleep(8)
            subprocess.run(["xdotool", "mousemove", "640", "600", "key", key], env=environment, check=True)
        time.sleep(5)
    finally:
        for process in (program, server):
            process.terminate()
            process.wait()
    save(str(folder / "penumbra-001.png"), "window.jpg")


def animation() -> None:
    """The atrium's whole clip, at one and a half times its speed."""
    view = ("--eye", "3.9,2.5,2.5", "--target", "2.0,1.45,-2.4", "--fov", "58", "--sun-angle", "4")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:

        def frame(number: int) -> str:
            time_flags = ("--time", str(number / 6), "--technique", "layered")
            return render(Path(folder) / f"{number}.png", "560x336", *view, *time_flags)

        frames = list(pool.map(frame, range(72)))
        steps = ("+dither", "-fuzz", "2.5%", "-layers", "optimize")
        run("convert", "-delay", "11", *frames, *steps, str(IMAGES / "motion.gif"))


def make() -> None:
    for step in (comparison, stills, window):
        with tempfile.TemporaryDirectory() as folder:
            step(Path(folder))
