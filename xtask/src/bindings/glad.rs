//! glad 2 as a peer: given the same registry, it must declare the same commands and enums.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use gl_spec::registry::{Api, Registry};

use super::generate;
use crate::process::Run;
use crate::sdk::Sdk;
use crate::target::Target;
use crate::workspace::{scratch, shared};

const API: [&str; 2] = ["--api", "gl:compatibility=4.6"];

/// Both generators, about to write a C loader of OpenGL 4.6 with all extensions.
pub struct Rivals {
    folder: PathBuf,
    pub ours: Command,
    pub glad: Command,
}

impl Rivals {
    pub fn new() -> Result<Self> {
        let (folder, registry) = (scratch("glad")?, shared("registry/gl.xml")?);
        let python = folder.join("python/bin/python");
        Command::new("python3").args(["-m", "venv"]).arg(folder.join("python")).run()?;
        Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "glad2"])
            .run()?;
        // Only `--reproducible` keeps glad off the network, and then it reads the registry in its own package.
        let package = Command::new(&python).args(["-c", "import glad; print(glad.__path__[0])"]).read()?;
        fs::copy(&registry, Path::new(package.trim()).join("files/gl.xml"))?;

        let mut glad = Command::new(python);
        glad.args(["-m", "glad", "--quiet", "--reproducible"]).args(API).arg("--out-path").arg(&folder).arg("c");
        let mut ours = generate(&Sdk::host()?, Some(&registry), &folder.join("ours"));
        ours.args(API).args(["--extensions", "all", "--lang", "c"]);
        Ok(Self { folder, ours, glad })
    }

    /// So that the next run has to write its files again.
    pub fn forget_ours(&self) -> Result<()> {
        Ok(fs::remove_dir_all(self.folder.join("ours"))?)
    }
}

/// The compiler is the judge: C11 lets a typedef be repeated only for the same type.
pub fn compare() -> Result<()> {
    let Rivals { folder, mut ours, mut glad } = Rivals::new()?;
    ours.run()?;
    glad.run()?;
    let ours = fs::read_to_string(folder.join("ours/include/glassbox/gl.h"))?;
    let theirs = fs::read_to_string(folder.join("include/glad/gl.h"))?;
    let registry = Registry::read(&shared("registry/gl.xml")?)?;
    for (what, read) in [("enums", enums as fn(&str) -> BTreeMap<&str, &str>), ("prototypes", prototypes)] {
        let (ours, mut theirs) = (read(&ours), read(&theirs));
        // glad also defines the enum that another is an alias of, even if it belongs to OpenGL ES alone.
        let aliased: BTreeSet<_> =
            ours.keys().filter_map(|name| registry.enum_for(name, Api::Gl)?.alias.as_deref()).collect();
        theirs.retain(|name, _| ours.contains_key(name) || !aliased.contains(name));
        let unshared = |name: &&&str| ours.contains_key(*name) != theirs.contains_key(*name);
        let unshared: Vec<_> = ours.keys().chain(theirs.keys()).filter(unshared).collect();
        ensure!(!ours.is_empty() && unshared.is_empty(), "only one of the generators has these {what}: {unshared:?}");
        println!("{} {what} to compare", ours.len());
    }
    let mut code = String::from("#include <stddef.h>\n#include <glad/gl.h>\n");
    code.extend(enums(&ours).iter().map(|(name, value)| format!("_Static_assert({name} == {value}, \"{name}\");\n")));
    // GLhandleARB has one typedef for each branch of an #ifdef.
    let typedefs = ours.lines().filter(|line| line.starts_with("typedef") && !line.ends_with("GLhandleARB;"));
    code.extend(typedefs.map(|line| format!("{line}\n")));
    fs::write(folder.join("same.c"), code)?;
    Target::HOST.tool("gcc").current_dir(&folder).args(["-std=c11", "-fsyntax-only", "-Iinclude", "same.c"]).run()
}

fn enums(header: &str) -> BTreeMap<&str, &str> {
    let definitions = header.lines().filter_map(|line| line.strip_prefix("#define ")?.split_once(' '));
    definitions.filter(|(name, _)| name.starts_with("GL_")).collect()
}

fn prototypes(header: &str) -> BTreeMap<&str, &str> {
    let typedefs = header.lines().filter(|line| line.starts_with("typedef"));
    typedefs.filter_map(|line| line.split_once("*PFN")?.1.split_once(')')).collect()
}
