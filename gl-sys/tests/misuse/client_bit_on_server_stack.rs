use gl_sys::typed::{ClientAttribMask, Context};

pub fn save(gl: Context<'_>) {
    gl.push_attrib(ClientAttribMask::CLIENT_PIXEL_STORE_BIT);
}

fn main() {}
