"""Compares Penumbra's direct light with that of Blender's Cycles. Run it through `scripts/check.sh cycles`.

Blender builds rows of spheres, and Penumbra reads its export. Ambient light is only approximate, so Penumbra also draws
each picture with every light shadowed, and that is taken away.
"""

import json
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy  # type: ignore
from mathutils import Vector  # type: ignore

Point = tuple[float, float, float]

PROGRAM = sys.argv[-1]
WIDTH, HEIGHT = 320, 200
EYE: Point = (0, 5, 6)
FOV = 35
ORIGIN: Point = (0, 0, 0)
LAMP: Point = (-3, 4.5, 1)
CANDELA = 40
BLOCK = 4  # pixels are averaged in squares of this side, since only Cycles covers their area
MOST_DIFFERENCE = 0.1


@dataclass(frozen=True)
class Lighting:
    ours: dict[str, Any]
    kind: str
    theirs: dict[str, Any]


# Penumbra's radiance is pi times the physical one. Cycles 3.4 spreads a lamp's watts over 4 pi, and a panel's over 4.
LIGHTINGS = (
    Lighting(
        {"kind": "sun", "direction": LAMP, "angle": 5}, "SUN", {"energy": math.pi, "angle": math.radians(5)}
    ),
    Lighting(
        {"kind": "point", "position": LAMP, "radius": 0.4, "intensity": CANDELA},
        "POINT",
        {"energy": 4 * math.pi**2 * CANDELA, "shadow_soft_size": 0.4},
    ),
    Lighting(
        {"kind": "rect", "position": LAMP, "target": ORIGIN, "width": 2, "height": 0.5, "intensity": CANDELA},
        "AREA",
        {"energy": 4 * math.pi * CANDELA, "shape": "RECTANGLE", "size": 2, "size_y": 0.5},
    ),
)


def z_up(point: Point) -> Any:
    return Vector((point[0], -point[2], point[1]))


def paint_last_object(color: Point, roughness: float, metalness: float) -> None:
    material = bpy.data.materials.new("finish")
    material.use_nodes = True
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value = (*color, 1)
    inputs["Roughness"].default_value = roughness
    inputs["Metallic"].default_value = metalness
    bpy.context.object.data.materials.append(material)


def place_facing_origin(data: Any, position: Point) -> Any:
    placed = bpy.data.objects.new(data.name, data)
    placed.location = z_up(position)
    placed.rotation_euler = z_up(position).to_track_quat("Z", "Y").to_euler()
    bpy.context.scene.collection.objects.link(placed)
    return placed


def build_scene() -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_plane_add(size=16)
    paint_last_object((0.3, 0.3, 0.3), 0.5, 0)
    for metalness in (0, 1):
        # Smoother surfaces would also mirror their lit neighbours, which is not direct light.
        for column, roughness in enumerate((0.4, 0.55, 0.7, 0.85)):
            centre = z_up((1.5 * column - 2.25, 0.6, 2 * metalness - 0.8))
            bpy.ops.mesh.primitive_uv_sphere_add(segments=96, ring_count=48, radius=0.6, location=centre)
            bpy.ops.object.shade_smooth()
            paint_last_object((0.9, 0.6, 0.2), roughness, metalness)

    camera = bpy.data.cameras.new("camera")
    camera.sensor_fit = "VERTICAL"
    camera.angle_y = math.radians(FOV)
    scene = bpy.context.scene
    scene.camera = place_facing_origin(camera, EYE)
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = WIDTH, HEIGHT
    scene.render.image_settings.file_format = "HDR"
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.use_denoising = 64, 0, False
    scene.cycles.pixel_filter_type = "BOX"


def read_blocks(file: Path) -> list[float]:
    values = list(bpy.data.images.load(str(file)).pixels)
    offsets = [4 * (y * WIDTH + x) for y in range(BLOCK) for x in range(BLOCK)]
    return [
        sum(values[4 * (y * WIDTH + x) + offset + channel] for offset in offsets) / len(offsets)
        for y in range(0, HEIGHT, BLOCK)
        for x in range(0, WIDTH, BLOCK)
        for channel in range(3)
    ]


def draw_with_cycles(lighting: Lighting, folder: Path) -> list[float]:
    light = bpy.data.lights.new("light", lighting.kind)
    for key, value in lighting.theirs.items():
        setattr(light, key, value)
    placed = place_facing_origin(light, LAMP)
    bpy.context.scene.render.filepath = str(folder / "cycles.hdr")
    bpy.ops.render.render(write_still=True)
    bpy.data.objects.remove(placed)
    return read_blocks(folder / "cycles.hdr")


def draw_with_penumbra(lighting: Lighting, folder: Path) -> list[float]:
    def draw(*options: str) -> list[float]:
        view = ["--eye", ",".join(map(str, EYE)), "--target", "0,0,0", "--fov", str(FOV), "--size", f"{WIDTH}x{HEIGHT}"]
        command = [PROGRAM, "render", "spheres.obj", "--lights", "lights.json", "--out", "ours.hdr", *view, *options]
        subprocess.run(command, cwd=folder, check=True)
        return read_blocks(folder / "ours.hdr")

    (folder / "lights.json").write_text(json.dumps({"lights": [lighting.ours]}))
    (folder / "dark.glsl").write_text("float visibility(Receiver receiver) { return 0.0; }\n")
    return [lit - ambient for lit, ambient in zip(draw("--technique", "reference"), draw("--shader", "dark.glsl"))]


def main() -> None:
    build_scene()
    differences = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        bpy.ops.wm.obj_export(filepath=str(folder / "spheres.obj"), export_pbr_extensions=True)
        for lighting in LIGHTINGS:
            theirs, ours = draw_with_cycles(lighting, folder), draw_with_penumbra(lighting, folder)
            differences.append(sum(abs(own - other) for own, other in zip(ours, theirs)) / sum(theirs))
            print(
                f"Compared the {lighting.ours['kind']}: ours has {sum(ours) / sum(theirs):.3f} times the light, "
                f"and differs by {differences[-1]:.1%} on average",
                flush=True,
            )
    if max(differences) > MOST_DIFFERENCE:
        raise RuntimeError(f"a picture differs from that of Cycles by over {MOST_DIFFERENCE:.0%}")


if __name__ == "__main__":
    main()
