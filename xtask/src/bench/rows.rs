//! What is measured, and how much faster than llvmpipe it is meant to be.

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// The time of a frame or an operation in a scene of bench/main.c.
    Frame,
    /// The time of a frame of a model in examples/mujoco.
    MuJoCo,
    Start,
    Memory,
}

pub struct Row {
    pub name: &'static str,
    pub about: &'static str,
    pub measure: Measure,
    pub target: f64,
}

impl Row {
    /// The others only look for cliffs.
    pub fn is_headline(&self) -> bool {
        self.target > 1.0
    }
}

const fn frame(name: &'static str, target: f64, about: &'static str) -> Row {
    Row { name, about, measure: Measure::Frame, target }
}

const fn mujoco(name: &'static str, about: &'static str) -> Row {
    Row { name, about, measure: Measure::MuJoCo, target: 2.0 }
}

pub const ROWS: &[Row] = &[
    frame("attrib", 5.0, "Push all attributes, change four, pop"),
    frame("client-attrib", 3.0, "Push all client attributes, change three, pop"),
    frame("setters", 1.2, "Single setters and queries"),
    frame("immediate", 3.0, "45,000 lit triangles, immediate mode"),
    frame("list", 3.0, "45,000 lit triangles, display list"),
    frame("indexed", 3.0, "45,000 lit triangles, indexed arrays"),
    frame("fill", 1.5, "Eight textured, blended layers"),
    frame("quads", 4.0, "2,000 quads, each in a push and pop"),
    frame("lines", 3.0, "20,000 short coloured lines"),
    mujoco("arm", "MuJoCo, arm.xml"),
    mujoco("gems", "MuJoCo, gems.xml"),
    mujoco("terrain", "MuJoCo, terrain.xml"),
    Row { name: "start", about: "From process start to the first picture", measure: Measure::Start, target: 5.0 },
    Row { name: "memory", about: "Peak memory of that process", measure: Measure::Memory, target: 4.0 },
    frame("matrices", 1.0, "Push a matrix, move, turn, scale, pop"),
    frame("trilinear", 1.0, "Layers, trilinear"),
    frame("fog", 1.0, "Layers, with fog"),
    frame("two-units", 1.0, "Layers, two texture units"),
    frame("combine", 1.0, "Layers, combine and an unusual blend"),
    frame("alpha-test", 1.0, "Layers, with the alpha test"),
    frame("stencil", 1.0, "Layers, with the stencil test"),
    frame("clamped", 1.0, "Layers, with GL_CLAMP"),
    frame("volume", 1.0, "Layers, with a 3D texture"),
    frame("nearest", 1.0, "Layers, nearest and opaque"),
    frame("untextured", 1.0, "Layers, untextured and opaque"),
    frame("array-element", 1.0, "45,000 lit triangles by glArrayElement"),
    frame("shuffled", 1.0, "45,000 lit triangles in random order"),
    frame("objects", 1.0, "2,000 meshes of 12 triangles"),
    frame("points", 1.0, "40,000 wide points"),
    frame("small-frames", 1.0, "A frame of 84×84"),
    frame("text", 1.0, "5,400 glyphs by glBitmap"),
    frame("read-rgba", 1.0, "glReadPixels, RGBA"),
    frame("read-rgb-depth", 1.0, "glReadPixels, RGB and depth"),
    frame("read-float-565", 1.0, "glReadPixels, floats and 5-6-5"),
    frame("tex-sub-image", 1.0, "glTexSubImage2D of 1024×1024, drawn"),
    frame("copy-tex", 1.0, "glCopyTexSubImage2D, drawn"),
    frame("draw-pixels", 1.0, "glDrawPixels of 1024×720"),
];
