use gl_spec::registry::{Api, Registry};
use gl_spec::table::{Inputs, Table};

fn main() -> anyhow::Result<()> {
    let inputs = Inputs::for_build_script();
    let registry = Registry::locate(inputs.registry.as_deref(), Api::Gl)?;
    let table = Table::with_registry(&registry, &inputs)?;
    codegen::engine::modules(&table, &registry)?.write(std::env::var("OUT_DIR")?)?;
    Ok(())
}
