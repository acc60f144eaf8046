use gl_sys::typed::{Context, PrimitiveType};

pub fn draw(gl: Context<'_>) {
    gl.draw_arrays(PrimitiveType::POINTS, 0, 1000);
}

fn main() {}
