//! Tells the harness where the build script of opengl32 has put the headers.

fn main() {
    let headers = std::env::var("DEP_OPENGL32_HEADERS").expect("opengl32 names the folder of its headers");
    println!("cargo::rustc-env=HEADERS={headers}");
    println!("cargo::rerun-if-changed=build.rs");
}
