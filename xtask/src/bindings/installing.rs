//! The crates as people outside the checkout get them: by git URL, and packaged.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::Run;
use crate::workspace::{self, cargo, create_folder, scratch};

const USER_TEST: &str = r#"
use gl_sys::*;

#[test]
fn draws_with_a_texture() {
    let _context = glassbox::Context::new(4, 4).unwrap();
    load_with(glassbox::get_proc_address);
    let (texel, mut pixel) = ([255_u8, 0, 255, 255], [0_u8; 4]);
    unsafe {
        TexImage2D(TEXTURE_2D, 0, RGBA as _, 1, 1, 0, RGBA, UNSIGNED_BYTE, texel.as_ptr().cast());
        [TEXTURE_2D, BLEND, DEPTH_TEST].into_iter().for_each(|switch| Enable(switch));
        Clear(DEPTH_BUFFER_BIT);
        Rectf(-1.0, -1.0, 1.0, 1.0);
        ReadPixels(0, 0, 1, 1, RGBA, UNSIGNED_BYTE, pixel.as_mut_ptr().cast());
    }
    assert_eq!(pixel, texel);
}
"#;

/// It sees what is committed. All builds share the checkout's folder, to reuse its dependencies.
pub fn run() -> Result<()> {
    let (folder, url) = (scratch("install")?, format!("file://{}", workspace::root().display()));
    let cargo = || {
        let mut cargo = cargo();
        cargo
            .env("CARGO_TARGET_DIR", workspace::target_dir())
            .env("CARGO_PROFILE_DEV_DEBUG", "line-tables-only")
            .arg("--quiet");
        cargo
    };
    let published = ["gl-spec", "gl-sys", "glassbox-codegen"].map(|name| ["--package", name]);
    cargo().args(["package", "--allow-dirty"]).args(published.as_flattened()).run()?;

    cargo().args(["install", "--debug", "--locked", "--git", &url, "glassbox-codegen", "--root"]).arg(&folder).run()?;
    Command::new(folder.join("bin/glassbox"))
        .current_dir(&folder)
        .args(["generate", "--api", "gl:core=3.3", "--out", "."])
        .run()?;
    ensure!(
        fs::read_to_string(folder.join("include/glassbox/gl.h"))?.contains("glBindVertexArray"),
        "the header is wrong"
    );

    create_folder(&folder.join("src"))?;
    fs::write(folder.join("src/lib.rs"), USER_TEST)?;
    fs::copy(workspace::root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let dependencies = format!("[dev-dependencies]\ngl-sys.git = {url:?}\nglassbox.git = {url:?}\n");
    fs::write(
        folder.join("Cargo.toml"),
        format!("[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n{dependencies}"),
    )?;
    // To run it too would build the rasterizer once more, which takes minutes.
    cargo().current_dir(&folder).args(["check", "--tests"]).run()
}
