//! Writes, for each distinct prototype, the function that makes such a call from an array of words.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::{env, fs};

use gl_spec::table::{Inputs, Table};

fn rust_type(c_type: &str) -> &str {
    match c_type {
        "void" => "()",
        _ if c_type.ends_with('*') => "usize",
        _ => c_type,
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut by_call = BTreeMap::<_, Vec<_>>::new();
    for command in Table::load(&Inputs::default())?.commands.values() {
        let types: Vec<_> = command.parameters.iter().map(|(_, ty)| rust_type(ty)).collect();
        let pointer = format!("unsafe extern \"system\" fn({}) -> {}", types.join(", "), rust_type(&command.result));
        let arguments: String = (0..types.len()).map(|at| format!("Word::of(_words[{at}]), ")).collect();
        let call = format!("transmute::<*const c_void, {pointer}>(address)({arguments})");
        by_call.entry(call).or_default().push(format!("{:?}", command.name));
    }
    let arm = |(call, names): (_, Vec<_>)| {
        format!("{} => |address, _words| unsafe {{ {call} }}.word(),\n", names.join(" | "))
    };
    let arms: String = by_call.into_iter().map(arm).collect();
    let code = format!("pub fn invoker(name: &str) -> Invoker {{ match name {{\n{arms}_ => unreachable!() }} }}\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("invoke.rs"), code)?)
}
