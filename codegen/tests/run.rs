//! The launcher, with a shell for the program and an empty library in place of ours.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

struct Launcher(TempDir);

impl Launcher {
    fn new() -> Self {
        let launcher = Self(tempfile::Builder::new().prefix("sdk é ").tempdir().unwrap());
        launcher.compile("int which(void) { return 7; }", &["-shared", "-o", "libopengl32.so"]);
        launcher
    }

    fn compile(&self, code: &str, options: &[&str]) {
        fs::write(self.0.path().join("code.c"), code).unwrap();
        assert!(Command::new("cc").arg("code.c").args(options).current_dir(&self.0).status().unwrap().success());
    }

    fn command(&self, options: &[&str], script: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glassbox"));
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).env("GLASSBOX_LIBRARY", self.0.path());
        command.current_dir(&self.0).arg("run").args(options).args(["--", "sh", "-c", script]);
        command
    }

    fn run(&self, options: &[&str], script: &str) -> Output {
        self.command(options, script).output().unwrap()
    }
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

#[test]
fn output_and_status_pass_through() {
    let output = Launcher::new().run(&[], "echo context >> $GLASSBOX_TALLY; echo out; echo err >&2; exit 42");
    assert_eq!((output.status.code(), text(&output.stdout), text(&output.stderr)), (Some(42), "out\n", "err\n"));
}

#[test]
fn a_program_that_a_signal_ends_ends_the_launcher_so() {
    assert_eq!(Launcher::new().run(&[], "kill -SEGV $$").status.signal(), Some(11));
}

#[test]
fn the_summary_of_a_killed_program_is_printed() {
    let launcher = Launcher::new();
    let script = "echo context >> $GLASSBOX_TALLY; echo summary > $GLASSBOX_TALLY.$$; kill -KILL $$";
    assert_eq!(text(&launcher.run(&[], script).stderr), "summary\n");
    assert_eq!(text(&launcher.run(&["--output", "findings"], script).stderr), "");
    assert_eq!(fs::read_to_string(launcher.0.path().join("findings")).unwrap(), "summary\n");
}

#[test]
fn a_signal_to_the_launcher_reaches_the_program() {
    let launcher = Launcher::new();
    let script = "trap 'exit 9' TERM; sleep 0.3; echo ready; for i in $(seq 200); do sleep 0.05; done";
    let mut child = launcher.command(&["--quiet"], script).stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(9));
}

#[test]
fn fail_on_compares_levels_and_yields_to_the_programs_own_failure() {
    let launcher = Launcher::new();
    for (level, end, expected) in [("error", 0, 0), ("warning", 0, 1), ("note", 0, 1), ("note", 5, 5)] {
        let script = format!("printf 'context\\nnote\\nwarning\\n' >> $GLASSBOX_TALLY; exit {end}");
        assert_eq!(launcher.run(&["--fail-on", level], &script).status.code(), Some(expected), "{level}");
    }
}

#[test]
fn a_program_without_a_context_is_pointed_out() {
    let launcher = Launcher::new();
    assert!(text(&launcher.run(&[], "true").stderr).contains("made no Glassbox context"));
    assert_eq!(text(&launcher.run(&["--quiet"], "true").stderr), "");
}

#[test]
fn flags_become_variables() {
    let launcher = Launcher::new();
    let flags = "--json --trace --frames f --limits minimum --gl-version 1.1 --allow a --allow b.c:3 --smallest-masks";
    let output = launcher.run(&flags.split(' ').collect::<Vec<_>>(), "env");
    let frames = format!("FRAMES={}", launcher.0.path().join("f").display());
    let expected = "DIAGNOSE=1 FORMAT=json TRACE=1 LIMITS=minimum GL_VERSION=1.1 ALLOW=a,b.c:3 SMALLEST_MASKS=1";
    for setting in expected.split(' ').chain([frames.as_str()]) {
        assert!(text(&output.stdout).contains(&format!("GLASSBOX_{setting}\n")), "{setting}");
    }
    assert!(text(&launcher.run(&["--gl-version", "3.3"], "true").stderr).contains("no shaders"));
}

#[test]
fn python_goes_off_screen_only_without_a_display() {
    let launcher = Launcher::new();
    let mut command = launcher.command(&[], "echo $MUJOCO_GL/$PYOPENGL_PLATFORM");
    assert_eq!(text(&command.output().unwrap().stdout), "osmesa/osmesa\n");
    assert_eq!(text(&command.env("DISPLAY", ":7").output().unwrap().stdout), "/\n");
    assert_eq!(text(&command.env("MUJOCO_GL", "egl").output().unwrap().stdout), "osmesa/osmesa\n");
}

#[test]
fn programs_get_our_library_however_they_ask_for_opengl() {
    let launcher = Launcher::new();
    launcher.compile("int which(void) { return 1; }", &["-shared", "-Wl,-soname,libGL.so.1", "-o", "libGL.so.1"]);
    let linked = "int which(void); int main(void) { return which(); }";
    launcher.compile(linked, &["libGL.so.1", "-Wl,--disable-new-dtags,-rpath,$ORIGIN", "-o", "linked"]);
    let opening = "#include <dlfcn.h>\nint main(int n, char **v) { return ((int (*)(void))dlsym(dlopen(v[n - 1], 2), \"which\"))(); }";
    launcher.compile(opening, &["-ldl", "-o", "opening"]);
    for script in ["./linked", "./opening libGL.so.1", "./opening libOpenGL.so.0", "./opening libOSMesa.so"] {
        assert_eq!(launcher.run(&[], script).status.code(), Some(7), "{script}");
    }
}

#[test]
fn a_missing_library_or_program_is_named() {
    let launcher = Launcher::new();
    let output = launcher.command(&[], "true").env("GLASSBOX_LIBRARY", "nowhere.so").output().unwrap();
    assert!(text(&output.stderr).contains("nowhere.so") && !output.status.success());
    let mut command = Command::new(env!("CARGO_BIN_EXE_glassbox"));
    let output = command.env("GLASSBOX_LIBRARY", launcher.0.path()).args(["run", "no-such-program"]).output().unwrap();
    assert!(text(&output.stderr).contains("no-such-program") && output.status.code() == Some(127));
}
