"""Draws through PyOpenGL and OSMesa, with a buffer object and GLU."""

import argparse
import sys
from pathlib import Path

import numpy as np
import numpy.typing as npt
from OpenGL import GL, GLU, osmesa

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).parents[2] / "examples" / "mujoco"))
from render import save_png

SIDE = 256


def draw() -> npt.NDArray[np.uint8]:
    pixels = np.zeros((SIDE, SIDE, 4), np.uint8)
    context = osmesa.OSMesaCreateContext(osmesa.OSMESA_RGBA, None)
    assert osmesa.OSMesaMakeCurrent(context, pixels, GL.GL_UNSIGNED_BYTE, SIDE, SIDE)
    print("Rendering with", GL.glGetString(GL.GL_RENDERER).decode(), flush=True)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)

    corners = np.array([[1, 0, 0, -1, -1, 0], [0, 1, 0, 1, -1, 0], [0, 0, 1, 0, 1, 0]], np.float32)
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, GL.glGenBuffers(1))
    GL.glBufferData(GL.GL_ARRAY_BUFFER, corners, GL.GL_STATIC_DRAW)
    GL.glInterleavedArrays(GL.GL_C3F_V3F, 0, None)
    GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)

    GL.glPushAttrib(GL.GL_ENABLE_BIT)
    for flag in (GL.GL_LIGHTING, GL.GL_LIGHT0, GL.GL_CULL_FACE):
        GL.glEnable(flag)
    GLU.gluSphere(GLU.gluNewQuadric(), 0.4, 32, 16)
    GL.glPopAttrib()
    assert not GL.glIsEnabled(GL.GL_LIGHTING)
    GL.glFinish()
    osmesa.OSMesaDestroyContext(context)
    return pixels[::-1, :, :3]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, required=True)
    save_png(parser.parse_args().into / "pyopengl.png", draw())


if __name__ == "__main__":
    main()
