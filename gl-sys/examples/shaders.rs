//! A shaded triangle in a 3.3 core context, written as for the `gl` crate. It needs Mesa's libOSMesa.

mod osmesa;

use std::error::Error;
use std::ffi::CStr;
use std::ptr;

use gl_sys as gl;

/// OSMESA_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION and OSMESA_CONTEXT_MINOR_VERSION, each with its value.
const CORE_3_3: [i32; 6] = [0x33, 0x34, 0x36, 3, 0x37, 3];
const VERTEX: &CStr = c"#version 330 core
    layout(location = 0) in vec2 position;
    out vec3 color;
    void main() { color = mat3(1)[gl_VertexID]; gl_Position = vec4(position, 0, 1); }";
const FRAGMENT: &CStr = c"#version 330 core
    in vec3 color;
    out vec4 result;
    void main() { result = vec4(color, 1); }";
const CORNERS: [f32; 6] = [-1.0, -1.0, 1.0, -1.0, -1.0, 1.0];

fn main() -> Result<(), Box<dyn Error>> {
    gl::load_with(osmesa::make_current(&CORE_3_3)?);
    let (mut array, mut buffer, mut pixel) = (0, 0, [0_u8; 3]);
    // SAFETY: the context is current, and each pointer covers what its call reads or writes.
    let renderer = unsafe {
        let program = gl::CreateProgram();
        for (kind, source) in [(gl::VERTEX_SHADER, VERTEX), (gl::FRAGMENT_SHADER, FRAGMENT)] {
            let shader = gl::CreateShader(kind);
            gl::ShaderSource(shader, 1, &source.as_ptr(), ptr::null());
            gl::CompileShader(shader);
            gl::AttachShader(program, shader);
        }
        gl::LinkProgram(program);
        gl::UseProgram(program);
        gl::GenVertexArrays(1, &mut array);
        gl::BindVertexArray(array);
        gl::GenBuffers(1, &mut buffer);
        gl::BindBuffer(gl::ARRAY_BUFFER, buffer);
        gl::BufferData(gl::ARRAY_BUFFER, size_of_val(&CORNERS) as _, CORNERS.as_ptr().cast(), gl::STATIC_DRAW);
        gl::VertexAttribPointer(0, 2, gl::FLOAT, gl::FALSE, 0, ptr::null());
        gl::EnableVertexAttribArray(0);
        gl::DrawArrays(gl::TRIANGLES, 0, 3);
        gl::ReadPixels(8, 24, 1, 1, gl::RGB, gl::UNSIGNED_BYTE, pixel.as_mut_ptr().cast());
        CStr::from_ptr(gl::GetString(gl::RENDERER).cast())
    };
    println!("{} {} {} on {}", pixel[0], pixel[1], pixel[2], renderer.to_string_lossy());
    Ok(())
}
