"""A yard of posts and tables under rows of lamps, for the figures of many lights."""

import json
import math
from pathlib import Path

Corner = tuple[float, float, float]

SPACING = 3.0
COLUMNS = 8
ROWS = 6
LAMP_HEIGHT = 2.4
FLOOR = (SPACING * COLUMNS, SPACING * ROWS)
# In the order of a box's corners, whose bits 0, 1 and 2 choose the high side of x, y and z.
FACES = ((0, 4, 6, 2), (1, 3, 7, 5), (0, 1, 5, 4), (2, 6, 7, 3), (0, 2, 3, 1), (4, 5, 7, 6))


def boxes_of_yard() -> list[tuple[Corner, Corner]]:
    """The ground, and then a post and a table for each square between the lamps."""
    half_x, half_z = SPACING * (COLUMNS / 2 + 1), SPACING * (ROWS / 2 + 1)
    boxes: list[tuple[Corner, Corner]] = [((-half_x, -0.2, -half_z), (half_x, 0, half_z))]
    for row in range(ROWS):
        for column in range(COLUMNS):
            x = SPACING * (column - COLUMNS / 2) + 0.6 + 0.3 * math.sin(3 * row + column)
            z = SPACING * (row - ROWS / 2) + 0.6 + 0.3 * math.cos(2 * column + row)
            boxes.append(((x - 0.08, 0, z - 0.08), (x + 0.08, 1.8, z + 0.08)))
            x, z = x + 1.6, z + 1.1
            boxes.append(((x - 0.55, 0.7, z - 0.35), (x + 0.55, 0.75, z + 0.35)))
            for leg_x in (x - 0.48, x + 0.48):
                for leg_z in (z - 0.28, z + 0.28):
                    boxes.append(((leg_x - 0.03, 0, leg_z - 0.03), (leg_x + 0.03, 0.7, leg_z + 0.03)))
    return boxes


def write_yard(file: Path) -> None:
    lines = []
    for box in boxes_of_yard():
        lines += [f"v {box[i & 1][0]:.4f} {box[i >> 1 & 1][1]:.4f} {box[i >> 2][2]:.4f}" for i in range(8)]
        lines += ["f " + " ".join(str(corner - 8) for corner in face) for face in FACES]
    file.write_text("\n".join(lines) + "\n")


def write_lamps(file: Path, side: int, floor: tuple[float, float], reach: float) -> None:
    """A square grid of lamps over a floor around the origin. Their height and their size follow their range."""
    colors = ((1, 0.8, 0.6), (0.7, 0.85, 1), (1, 0.6, 0.5))
    height = min(0.6 * reach, LAMP_HEIGHT)
    lights = [
        {
            "kind": "point",
            "position": [floor[0] * ((column + 0.5) / side - 0.5), height, floor[1] * ((row + 0.5) / side - 0.5)],
            "radius": 0.05 * height,
            "range": reach,
            "intensity": height * height,
            "color": colors[(row + column) % len(colors)],
        }
        for row in range(side)
        for column in range(side)
    ]
    file.write_text(json.dumps({"version": 1, "lights": lights}))
