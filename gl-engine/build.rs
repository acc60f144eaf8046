use gl_spec::registry::{Api, Registry};
use gl_spec::table::{Inputs, Table};

fn main() -> anyhow::Result<()> {
    let inputs = Inputs::for_build_script();
    let registry = Registry::locate(inputs.registry.as_deref(), Api::Gl)?;
    let table = Table::with_registry(&registry, &inputs)?;
    table.warnings.iter().for_each(|warning| println!("cargo::warning={warning}"));
    codegen::engine::modules(&table, &registry)?.write(std::env::var("OUT_DIR")?)?;
    Ok(())
}
