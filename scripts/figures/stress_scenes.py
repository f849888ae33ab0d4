"""Scenes that exist only to be timed."""

from pathlib import Path

Point = list[float]


def write_grating(file: Path) -> None:
    """Bars 6 m over a floor, so close together that all of their shadow is penumbra."""
    lines = ["v -9 0 -9", "v -9 0 9", "v 9 0 9", "v 9 0 -9", "f 1 2 3 4"]
    for bar in range(225):
        x = -9 + 0.08 * bar
        lines += [f"v {x} 6 -9", f"v {x} 6 9", f"v {x + 0.04} 6 9", f"v {x + 0.04} 6 -9", "f -4 -3 -2 -1"]
    file.write_text("\n".join(lines) + "\n", encoding="utf-8")


# A triangle cut in nine, with one of those halved, as weights of its second and third corners.
CUT_POINTS = [(i / 3, j / 3) for j in range(4) for i in range(4 - j)] + [(1 / 6, 0.0)]
CUT_FACES = [
    (0, 10, 4),
    (10, 1, 4),
    (1, 5, 4),
    (1, 2, 5),
    (2, 6, 5),
    (2, 3, 6),
    (4, 5, 7),
    (5, 8, 7),
    (5, 6, 8),
    (7, 8, 9),
]


def cut(keyword: str, a: Point, b: Point, c: Point) -> list[str]:
    return [
        keyword + "".join(f" {p + u * (q - p) + v * (r - p):.5f}" for p, q, r in zip(a, b, c)) + "\n"
        for u, v in CUT_POINTS
    ]


def write_subdivided(source: Path, file: Path) -> None:
    """The same surfaces, with each triangle cut in ten. `file` goes beside the source's materials."""
    points: dict[str, list[Point]] = {"v": [], "vt": []}
    faces = ["f" + "".join(f" {i - len(CUT_POINTS)}/{i - len(CUT_POINTS)}" for i in face) + "\n" for face in CUT_FACES]
    with source.open(encoding="utf-8") as lines, file.open("w", encoding="utf-8") as out:
        for line in lines:
            keyword, *words = line.split() or [""]
            if keyword in points:
                points[keyword].append([float(word) for word in words[:3]])
            elif keyword in ("mtllib", "usemtl"):
                out.write(line)
            elif keyword == "f":
                corners = [[int(index) - 1 for index in word.split("/")[:2]] for word in words]
                for second, third in zip(corners[1:], corners[2:]):
                    for slot, kind in enumerate(points):
                        out.writelines(
                            cut(kind, *(points[kind][corner[slot]] for corner in (corners[0], second, third)))
                        )
                    out.writelines(faces)
