//! A short seeded part of the differential test against Mesa.

use anyhow::Result;

use crate::process::Run;
use crate::sdk::Sdk;
use crate::workspace::{cargo, scratch};

pub fn run() -> Result<()> {
    let library = Sdk::host()?.lib().join("libOSMesa.so.8");
    let mut test = cargo();
    test.args(["run", "--quiet", "--package", "rust-tests", "--", "--calls", "20000", "--ours"]).arg(library);
    test.arg("--out").arg(scratch("differential")?).run()
}
