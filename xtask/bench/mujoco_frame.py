"""Time MuJoCo's frames as bench/main.c times its scenes: mujoco_frame.py MODEL SECONDS PICTURE."""

import json
import statistics
import sys
import time
from pathlib import Path

import mujoco
import numpy as np
from OpenGL import GL


def main() -> None:
    path, duration, picture = sys.argv[1:]
    model = mujoco.MjModel.from_xml_path(path)
    data = mujoco.MjData(model)
    mujoco.mj_step(model, data, nstep=100)
    with mujoco.Renderer(model, height=480, width=640) as renderer:
        renderer.update_scene(data)
        for _ in range(2):
            rgb = renderer.render()
        times: list[float] = []
        busy = time.process_time()
        while len(times) < 3 or sum(times) < float(duration):
            start = time.perf_counter()
            renderer.render()
            times.append(time.perf_counter() - start)
        busy = (time.process_time() - busy) / len(times)
        name = GL.glGetString(GL.GL_RENDERER).decode()
    Path(picture).write_bytes(np.dstack([rgb, np.full_like(rgb[:, :, 0], 255)]).tobytes())
    print(json.dumps({"renderer": name, "seconds": statistics.median(times), "cpu_seconds": busy}))


if __name__ == "__main__":
    main()
