//! What ten times the input costs the generator, in processor time and peak memory.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use wait4::Wait4;

use super::generate;
use crate::sdk::Sdk;
use crate::workspace::{self, scratch};

pub fn report() -> Result<()> {
    let (sdk, folder) = (Sdk::host()?, scratch("scaling")?);
    let (registry, page) = (folder.join("gl.xml"), folder.join("page.md"));
    let mut generator = generate(&sdk, Some(&registry), &folder);
    generator.args(["--api", "gles2", "--extensions", "all", "--lang", "c,rust,json"]);
    compare("the registry", &mut generator, |times| write_registry(&registry, 4_000 * times))?;
    let mut importer = Command::new(sdk.prefix.join("bin/glassbox"));
    compare("a page", importer.arg("import").arg(&page), |times| write_page(&page, 10_000 * times))
}

fn compare(what: &str, command: &mut Command, write_input: impl Fn(usize) -> Result<()>) -> Result<()> {
    let mut cost = |times| -> Result<[f64; 2]> {
        write_input(times)?;
        let ended = command.stdout(Stdio::null()).spawn()?.wait4()?;
        ensure!(ended.status.success(), "the run on {what} ended with {}", ended.status);
        Ok([(ended.rusage.utime + ended.rusage.stime).as_secs_f64(), ended.rusage.maxrss as f64])
    };
    let (small, large) = (cost(1)?, cost(10)?);
    let [time, memory] = [0, 1].map(|measure| large[measure] / small[measure]);
    println!("ten times {what}: {time:.1} times the time, {memory:.1} times the memory");
    Ok(())
}

/// Each extension has a command and an enum of its own. It is streamed, since a child's peak counts its parent's memory.
fn write_registry(path: &Path, extensions: usize) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "<registry><types><type>typedef unsigned int <name>GLenum</name>;</type></types>")?;
    writeln!(file, r#"<feature api="gles2" name="GL_ES_VERSION_2_0" number="2.0">"#)?;
    writeln!(file, r#"<require><command name="glC0"/></require></feature>"#)?;
    for n in 0..extensions {
        writeln!(
            file,
            r#"<enums><enum value="{n}" name="GL_E{n}" group="G{n}"/></enums>
            <commands><command><proto>void <name>glC{n}</name></proto>
            <param group="G{n}"><ptype>GLenum</ptype> <name>mode</name></param></command></commands>
            <extensions><extension name="GL_EXT_e{n}" supported="gles2">
            <require><enum name="GL_E{n}"/><command name="glC{n}"/></require></extension></extensions>"#
        )?;
    }
    writeln!(file, "</registry>")?;
    Ok(file.flush()?)
}

fn write_page(path: &Path, paragraphs: usize) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(&fs::read(workspace::root().join("gl-spec/tests/pages/hint.md"))?)?;
    (0..paragraphs).try_for_each(|n| writeln!(file, "\nRemark {n} on **glHint** and GL\\_FOG\\_HINT."))?;
    Ok(file.flush()?)
}
