//! Generates the entry points, the headers and the export list, and tells the linker how to make the library.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};
use codegen::{Files, sdk};
use gl_spec::registry::{Api, Registry};
use gl_spec::table::{Inputs, Table};

/// The headers that no registry describes, and how the names of their functions start.
const OWN_HEADERS: [(&str, &str); 2] = [("GL/osmesa.h", "OSMesa"), ("glassbox.h", "glassbox")];

fn main() -> Result<()> {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").context("Cargo did not set OUT_DIR")?);
    let inputs = Inputs::for_build_script();
    let table = Table::load(&inputs)?;

    let mut headers = sdk::headers(inputs.registry.as_deref())?;
    let mut own_exports = Vec::new();
    println!("cargo::rerun-if-changed=include");
    for (name, prefix) in OWN_HEADERS {
        let text = fs::read_to_string(format!("include/{name}")).with_context(|| format!("cannot read {name}"))?;
        own_exports.extend(functions_in(&text, prefix));
        headers.add(name, text);
    }
    headers.write(out_dir.join("include"))?;
    println!("cargo::metadata=headers={}", out_dir.join("include").display());

    let mut files = Files::default();
    let own_exports: Vec<_> = own_exports.iter().map(String::as_str).collect();
    files.add("opengl32.def", sdk::def(&Registry::locate(inputs.registry.as_deref(), Api::Gl)?, &own_exports)?);
    files.add("entries.rs", codegen::engine::entry_points(&table)?);
    files.add("constants.rs", constants(&table));
    files.write(&out_dir)?;

    let def = out_dir.join("opengl32.def").display().to_string();
    let link_arguments = match (env::var("CARGO_CFG_TARGET_OS")?.as_str(), env::var("CARGO_CFG_TARGET_ENV")?.as_str()) {
        ("windows", "msvc") => vec![format!("/DEF:{def}")],
        // The list has plain names, as Microsoft's DLL has, even where the symbols are decorated.
        ("windows", _) => vec![def, "-Wl,--enable-stdcall-fixup".to_owned()],
        ("macos", _) => Vec::new(),
        // Worker threads and Xlib's hooks run our code after dlclose, so it must stay. Our calls to our own exports
        // must not reach another OpenGL library of the process.
        _ => vec![format!("-Wl,-soname,{},-z,nodelete,-Bsymbolic-functions", sdk::LINUX_LIBRARY)],
    };
    for argument in link_arguments {
        println!("cargo::rustc-cdylib-link-arg={argument}");
    }
    Ok(())
}

/// The functions that a header declares, each at the start of a line.
fn functions_in(header: &str, prefix: &str) -> Vec<String> {
    let declarations = header.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let names = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    names.filter(|name| name.starts_with(prefix)).map(str::to_owned).collect()
}

/// OpenGL's enums as GLenum, and those of the window systems as the `int` of their attribute lists.
fn constants(table: &Table) -> String {
    let mut lines: Vec<_> =
        table.enums.iter().map(|(name, value)| format!("pub const {name}: u32 = {value:#x};\n")).collect();
    for api in [Api::Glx, Api::Wgl] {
        for (name, definitions) in Registry::bundled(api).enums {
            lines.extend(definitions[0].value.map(|value| format!("pub const {name}: i32 = {};\n", value as i32)));
        }
    }
    lines.concat()
}
