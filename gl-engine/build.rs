use gl_spec::table::{Inputs, Table};

fn main() -> anyhow::Result<()> {
    let table = Table::load(&Inputs::for_build_script())?;
    codegen::engine::modules(&table)?.write(std::env::var("OUT_DIR")?)?;
    Ok(())
}
