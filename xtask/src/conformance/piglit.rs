//! Debian's piglit, on our libGL.

use std::process::Command;

use anyhow::Result;

use crate::process::Run;
use crate::sdk::Sdk;
use crate::workspace::shared;

pub fn run(list: &str) -> Result<()> {
    let (runner, list) = (shared("piglit/run")?, shared(&format!("piglit/{list}.txt"))?);
    Command::new(runner).arg(list).arg("--lib").arg(Sdk::host()?.lib()).run()
}
