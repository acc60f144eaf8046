use gl_sys::typed::{Context, MatrixMode};

pub fn enable(gl: Context<'_>) {
    gl.enable(MatrixMode::TEXTURE);
}

fn main() {}
