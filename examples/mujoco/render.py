"""Render a MuJoCo model to colour, depth and segmentation images, with no GPU and no display.

glassbox run -- python examples/mujoco/render.py examples/mujoco/arm.xml
"""

import argparse
import struct
import zlib
from pathlib import Path

import mujoco
import numpy as np
import numpy.typing as npt
from OpenGL import GL


def save_png(path: Path, rgb: npt.NDArray[np.uint8]) -> None:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", rgb.shape[1], rgb.shape[0], 8, 2, 0, 0, 0)
    rows = b"IDAT" + zlib.compress(b"".join(b"\0" + row.tobytes() for row in rgb))
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(rows) + chunk(b"IEND"))


def main() -> None:
    parser = argparse.ArgumentParser(description="Render a MuJoCo model to three PNG files.")
    parser.add_argument("model", type=Path)
    parser.add_argument("--into", type=Path, default=Path(), help="the folder for the images")
    options = parser.parse_args()

    model = mujoco.MjModel.from_xml_path(str(options.model))
    data = mujoco.MjData(model)
    mujoco.mj_step(model, data, nstep=100)

    with mujoco.Renderer(model, height=480, width=640) as renderer:
        renderer.update_scene(data)
        print("Rendering with", GL.glGetString(GL.GL_RENDERER).decode())
        color = renderer.render()
        renderer.enable_depth_rendering()
        metres = renderer.render()
        renderer.disable_depth_rendering()
        renderer.enable_segmentation_rendering()
        renderer.update_scene(data)
        objects = renderer.render()[:, :, :1]

    nearness = 255 * np.clip(1 - metres / (4 * model.stat.extent), 0, 1)
    images = {"color": color, "depth": np.dstack([nearness] * 3), "segmentation": (objects + 1) * [67, 151, 211] % 256}
    for kind, image in images.items():
        path = options.into / f"{options.model.stem}-{kind}.png"
        save_png(path, image.astype(np.uint8))
        print("Saved", path)


if __name__ == "__main__":
    main()
