//! The registries of 2018 and of 2026 give the same library.

use anyhow::{Result, ensure};
use codegen::{engine, sdk};
use gl_spec::registry::{Api, Registry};
use gl_spec::table::{Inputs, Table};

use crate::workspace;

pub fn run() -> Result<()> {
    let (old, new) = (Registry::bundled(Api::Gl), Registry::read(&workspace::shared("registry/gl.xml")?)?);
    ensure!(new.commands.len() > old.commands.len(), "the registry in ../shared is no newer than the one built in");
    let (before, after) =
        (Table::with_registry(&old, &Inputs::default())?, Table::with_registry(&new, &Inputs::default())?);
    ensure!(sdk::def(&old, &[])? == sdk::def(&new, &[])?, "the lists of the DLL's exports differ");
    ensure!(engine::entry_points(&before)? == engine::entry_points(&after)?, "the entry points differ");
    let differing =
        before.enums.keys().chain(after.enums.keys()).find(|name| before.enums.get(*name) != after.enums.get(*name));
    ensure!(differing.is_none(), "the enum {differing:?} differs");
    let names: usize = before.commands.values().map(|command| 1 + command.aliases.len()).sum();
    println!(
        "the same {} exports of the DLL, {names} entry points and {} enums",
        sdk::exports(&old)?.len(),
        before.enums.len()
    );
    Ok(())
}
