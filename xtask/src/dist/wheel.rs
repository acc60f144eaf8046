//! A Python wheel with the command and the library. It has no Python code, so one serves every Python 3.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use codegen::sdk::LINUX_LIBRARY;
use sha2::{Digest, Sha256};

use super::{LICENCES, write_zip};
use crate::process::Run;
use crate::sdk::{Sdk, VERSION};
use crate::workspace;

pub fn build(into: &Path) -> Result<PathBuf> {
    let sdk = Sdk::host()?;
    let (command, library) = (sdk.prefix.join("bin/glassbox"), sdk.lib().join(LINUX_LIBRARY));
    let headers = sdk.target.tool("objdump").arg("--private-headers").args([&command, &library]).read()?;
    let needed =
        headers.split("GLIBC_2.").skip(1).filter_map(|rest| rest.split(['.', '\n']).next()?.parse::<u32>().ok());
    let glibc = needed.max().context("the wheel is for Linux with glibc")?;
    let tag = format!("py3-none-manylinux_2_{glibc}_{}", sdk.target.architecture());

    let name = format!("glassbox-{VERSION}");
    let metadata = format!(
        "Metadata-Version: 2.1\nName: glassbox\nVersion: {VERSION}\nLicense: {}\n\
         Summary: OpenGL without a GPU, for MuJoCo and PyOpenGL: glassbox run -- python train.py\n",
        env!("CARGO_PKG_LICENSE")
    );
    let about = format!("Wheel-Version: 1.0\nGenerator: glassbox\nRoot-Is-Purelib: false\nTag: {tag}\n");
    let mut entries = vec![
        (format!("{name}.data/scripts/glassbox"), fs::read(command)?),
        (format!("{name}.data/data/lib/glassbox/{LINUX_LIBRARY}"), fs::read(library)?),
        (format!("{name}.dist-info/METADATA"), metadata.into()),
        (format!("{name}.dist-info/WHEEL"), about.into()),
    ];
    for licence in LICENCES {
        entries.push((format!("{name}.dist-info/{licence}"), fs::read(workspace::root().join(licence))?));
    }
    let line = |(path, bytes): &(String, Vec<u8>)| {
        format!("{path},sha256={},{}\n", URL_SAFE_NO_PAD.encode(Sha256::digest(bytes)), bytes.len())
    };
    let record = format!("{name}.dist-info/RECORD");
    let lines = entries.iter().map(line).chain([format!("{record},,\n")]).collect::<String>();
    entries.push((record, lines.into()));
    write_zip(into.join(format!("{name}-{tag}.whl")), &entries)
}
