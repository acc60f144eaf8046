//! Leading the dynamic loader to our library, and standing between a program and its signals.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{self, Child, Command, ExitStatus};
use std::{env, io};

use codegen::sdk::{LINUX_ALIASES, LINUX_LIBRARY};
use rustix::process::{Pid, Resource, Rlimit, Signal, kill_process, setrlimit};
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

pub const LIBRARY: &str = LINUX_LIBRARY;
const PASSED_ON: [Signal; 7] =
    [Signal::HUP, Signal::INT, Signal::QUIT, Signal::TERM, Signal::USR1, Signal::USR2, Signal::ALARM];

pub fn redirect(command: &mut Command, library: &Path, scratch: &Path) -> Result<(), String> {
    let folder = folder_of_aliases(library, scratch).map_err(|error| format!("cannot link to {LIBRARY}: {error}"))?;
    if has_any(folder, b":;") {
        return Err(format!("LD_LIBRARY_PATH cannot hold {}; set TMPDIR to a plainer folder", folder.display()));
    }
    command.env("LD_LIBRARY_PATH", prepended(folder.as_os_str(), "LD_LIBRARY_PATH"));
    // For programs whose RPATH, or whose start script, puts another libGL first.
    let alias = folder.join(LIBRARY);
    if let Some(file) = [library, &alias].into_iter().find(|file| !has_any(file, b": ")) {
        command.env("LD_PRELOAD", prepended(file.as_os_str(), "LD_PRELOAD"));
        // AddressSanitizer would refuse to start behind any preloaded library.
        command.env("ASAN_OPTIONS", prepended("verify_asan_link_order=0".as_ref(), "ASAN_OPTIONS"));
    }
    choose_python_platforms(command);
    Ok(())
}

/// An SDK's own folder outlasts the launcher, so it serves best; a wheel cannot hold links.
fn folder_of_aliases<'a>(library: &'a Path, scratch: &'a Path) -> io::Result<&'a Path> {
    let (own, real) = (library.parent().unwrap_or(library), library.canonicalize()?);
    let names = || LINUX_ALIASES.into_iter().chain([LIBRARY]);
    if !has_any(own, b":; ") && names().all(|name| own.join(name).canonicalize().is_ok_and(|file| file == real)) {
        return Ok(own);
    }
    names().try_for_each(|name| symlink(library, scratch.join(name)))?;
    Ok(scratch)
}

/// MuJoCo and PyOpenGL want a display unless they are told otherwise, and Glassbox has no EGL.
fn choose_python_platforms(command: &mut Command) {
    const VARIABLES: [&str; 2] = ["MUJOCO_GL", "PYOPENGL_PLATFORM"];
    let is = |name: &str, wanted: &str| setting(name).is_some_and(|value| value.eq_ignore_ascii_case(wanted));
    if setting("DISPLAY").is_none() || VARIABLES.iter().any(|name| is(name, "egl") || is(name, "osmesa")) {
        let open = VARIABLES.into_iter().filter(|name| setting(name).is_none() || is(name, "egl"));
        command.envs(open.map(|name| (name, "osmesa")));
    }
}

fn setting(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

fn prepended(first: &OsStr, variable: &str) -> OsString {
    [first.to_owned()].into_iter().chain(setting(variable)).collect::<Vec<_>>().join(":".as_ref())
}

fn has_any(path: &Path, separators: &[u8]) -> bool {
    path.as_os_str().as_bytes().iter().any(|byte| separators.contains(byte))
}

/// The handlers come after the program's start, so that it inherits what `nohup` or a shell ignores.
pub fn wait(mut child: Child) -> io::Result<ExitStatus> {
    let watched = PASSED_ON.into_iter().chain([Signal::CHILD]).map(Signal::as_raw);
    let mut signals = SignalsInfo::<WithRawSiginfo>::new(watched)?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        for info in signals.wait() {
            // What the terminal's keys send (a positive code) reaches the whole group, and must not arrive twice.
            let is_from_keys =
                info.si_code > 0 && [Signal::INT, Signal::QUIT].map(Signal::as_raw).contains(&info.si_signo);
            if let Some(&signal) = PASSED_ON.iter().find(|signal| signal.as_raw() == info.si_signo && !is_from_keys) {
                // It fails only if the program has just ended, which the next round sees.
                let _ = kill_process(Pid::from_child(&child), signal);
            }
        }
    }
}

/// Ends the launcher as the program ended: by the same signal, if it was one.
pub fn end_as(status: ExitStatus) -> ! {
    if let Some(signal) = status.signal() {
        // Our core file would replace the program's. Should either step fail, the shell's code below says the same.
        let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    process::exit(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1))
}
