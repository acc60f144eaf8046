//! A shaded triangle from the fixed-function pipeline, through the typed layer. It runs on Glassbox and on Mesa.

mod osmesa;

use std::error::Error;

use gl_sys::typed::{AttribMask, Context, PixelFormat, PixelType, PrimitiveType, StringName};

fn draw(gl: Context<'_>) {
    let _saved = gl.push_attrib_scope(AttribMask::CURRENT_BIT);
    let _triangles = gl.begin_scope(PrimitiveType::TRIANGLES);
    for (color, corner) in [([255, 0, 0], [-1, -1]), ([0, 255, 0], [1, -1]), ([0, 0, 255], [-1, 1])] {
        gl.color3ubv(&color);
        gl.vertex2iv(&corner);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let raw = gl_sys::Gl::load_with(osmesa::make_current(&[])?);
    // SAFETY: the context stays current until the program ends.
    let gl = unsafe { Context::new(&raw) };
    draw(gl);
    let mut pixel = [0_u8; 3];
    // SAFETY: under the initial storage modes, one pixel takes three bytes.
    unsafe { gl.read_pixels(8, 24, 1, 1, PixelFormat::RGB, PixelType::UNSIGNED_BYTE, pixel.as_mut_ptr().cast()) };
    let renderer = gl.get_string(StringName::RENDERER).unwrap_or_default();
    println!("{} {} {} on {}", pixel[0], pixel[1], pixel[2], renderer.to_string_lossy());
    Ok(())
}
