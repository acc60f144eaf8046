//! Every API, version and profile of three registries generates, and what it generates compiles.

use std::path::Path;
use std::process::Command;
use std::thread;

use anyhow::{Context, Result};
use gl_spec::registry::{Api, Profile, Registry, Request};

use super::{WARNINGS, generate};
use crate::process::Run;
use crate::sdk::Sdk;
use crate::target::Target;
use crate::workspace::{scratch, shared};

const DEBIAN_REGISTRY: &str = "/usr/share/khronos-api";
const OPTIONS: [&[&str]; 4] = [&[], &["--per-context"], &["--check-errors"], &["--per-context", "--check-errors"]];

pub fn run() -> Result<()> {
    let (sdk, newest) = (&Sdk::host()?, shared("registry")?);
    let registries = [("bundled", None), ("debian", Some(Path::new(DEBIAN_REGISTRY))), ("newest", Some(&*newest))];
    thread::scope(|scope| {
        let threads = registries.map(|(name, registry)| scope.spawn(move || check_registry(sdk, name, registry)));
        threads.into_iter().try_for_each(|thread| thread.join().expect("a check reports its failure"))
    })?;
    check_pages(sdk, &newest)
}

fn check_registry(sdk: &Sdk, name: &str, path: Option<&Path>) -> Result<()> {
    let out = scratch(&format!("generate-{name}"))?;
    let mut count = 0;
    for &api in Api::ALL {
        let requests = requests(&Registry::locate(path, api)?, api);
        for request in &requests {
            let is_newest = request.version == requests.last().and_then(|last| last.version);
            let mut command = generate(sdk, path, &out);
            command.args(["--api", &request.to_string(), "--lang", "c,rust,def,json"]);
            command.args(OPTIONS[count % OPTIONS.len()]).args(["--extensions", if is_newest { "all" } else { "none" }]);
            command.run()?;
            compile_c(&out, api).with_context(|| format!("{command:?}"))?;
            // The other registries would add minutes, and no other shape of code.
            if name == "newest" && (is_newest || count % 10 == 3) {
                compile_rust(&out, api).with_context(|| format!("{command:?}"))?;
            }
            count += 1;
        }
    }
    println!("{name} registry: {count} selections generate and compile");
    Ok(())
}

fn requests(registry: &Registry, api: Api) -> Vec<Request> {
    let profiles =
        if api == Api::Gl { &[Profile::Core, Profile::Compatibility][..] } else { &[Profile::Compatibility] };
    let versions = registry.features.iter().filter(|feature| feature.api == api.name()).map(|feature| feature.version);
    let of_version =
        |version| profiles.iter().map(move |&profile| Request { profile, ..Request::new(api, Some(version)) });
    versions.flat_map(of_version).collect()
}

/// Real pages in three languages, as comments.
fn check_pages(sdk: &Sdk, registry: &Path) -> Result<()> {
    let out = scratch("generate-pages")?;
    for pages in ["microsoft/en-us", "microsoft/ru-ru", "microsoft/fr-fr", "khronos"] {
        let mut command = generate(sdk, Some(registry), &out);
        command.args(["--api", "gl=2.1", "--lang", "c,rust", "--pages"]).arg(shared(&format!("pages/{pages}"))?);
        anyhow::ensure!(command.output()?.status.success(), "{command:?} failed");
        compile_c(&out, Api::Gl)?;
        let tests = Command::new("rustdoc").args(["--edition=2021", "--test"]).arg(out.join("gl.rs")).read()?;
        anyhow::ensure!(tests.contains("running 0 tests"), "the text of {pages} became a doctest");
    }
    Ok(())
}

fn compile_c(out: &Path, api: Api) -> Result<()> {
    let target = if api == Api::Wgl { Target::named("x86_64-pc-windows-gnu") } else { Target::HOST };
    for (tool, language) in [("gcc", ["-std=c99", "-xc"]), ("g++", ["-std=c++11", "-xc++"])] {
        let source = format!("src/{}.c", api.name());
        target
            .tool(tool)
            .current_dir(out)
            .args(WARNINGS)
            .args(language)
            .args(["-fsyntax-only", "-Iinclude", &source])
            .run()?;
    }
    Ok(())
}

fn compile_rust(out: &Path, api: Api) -> Result<()> {
    let options = ["--edition=2024", "--crate-type=lib", "--emit=metadata", "-Dwarnings"];
    Command::new("rustc").current_dir(out).args(options).arg(format!("{}.rs", api.name())).run()
}
