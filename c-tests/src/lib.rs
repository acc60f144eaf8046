//! Compiles the files of `programs/` against the shared library, and runs them.
//!
//! By default that is the library of this Cargo build. `cargo xtask conformance` sets these to test others:
//!
//! | Variable | Meaning |
//! |---|---|
//! | `C_TESTS_SDK` | The folder of an SDK to use instead |
//! | `C_TESTS_MINGW` | The prefix of the cross compiler for it, such as `x86_64-w64-mingw32` |
//! | `C_TESTS_RUNNER` | The command that starts each program, such as `wine` or `valgrind -q` |

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

/// A program that takes this long hangs.
const PATIENCE: Duration = Duration::from_secs(300);

/// Whether the programs are built for Windows.
pub fn is_windows() -> bool {
    cfg!(windows) || env::var_os("C_TESTS_MINGW").is_some()
}

/// The shared library under test.
pub fn library() -> PathBuf {
    let folder = match env::var_os("C_TESTS_SDK") {
        Some(sdk) => Path::new(&sdk).join("lib"),
        None => env::current_exe().expect("the test knows its own path").with_file_name(""),
    };
    folder.join(if is_windows() { "opengl32.dll" } else { "libopengl32.so" })
}

/// A compiled program, in a folder of its own that goes with it.
pub struct Program {
    folder: PathBuf,
    file: PathBuf,
}

/// What a program has printed, with `\n` at the ends of lines, and how it has ended.
pub struct Run {
    pub stdout: String,
    pub stderr: String,
    pub status: process::ExitStatus,
}

impl Program {
    /// Compiles `programs/SOURCE`, and links it with `-lopengl32`.
    #[track_caller]
    pub fn new(source: &str) -> Self {
        Self::with_flags(source, &["-lopengl32"])
    }

    /// The same with these flags and libraries instead.
    #[track_caller]
    pub fn with_flags(source: &str, flags: &[&str]) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let folder = env::current_exe().expect("the test knows its own path").with_file_name("c-tests").join(name);
        fs::create_dir_all(&folder).expect("the target folder can be written");
        let file = folder.join(Path::new(source).file_stem().expect("the source is a file"));
        let program = Self { file: file.with_extension(if is_windows() { "exe" } else { "" }), folder };

        let library = library();
        let libraries = library.parent().expect("the library is in a folder");
        let headers = env::var_os("C_TESTS_SDK").map_or(env!("HEADERS").into(), |sdk| Path::new(&sdk).join("include"));
        let mut compiler = compiler(source.ends_with(".cpp"));
        compiler.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("programs"));
        compiler.args(["-g", "-Wall", "-Wextra", "-Werror", source, "-o"]).arg(&program.file);
        compiler.arg("-I").arg(headers).arg("-L").arg(libraries).args(flags).arg("-lm");
        if is_windows() {
            compiler.args(["-lgdi32", "-static-libgcc"]).args(source.ends_with(".cpp").then_some("-static-libstdc++"));
            let beside = program.folder.join("opengl32.dll");
            fs::hard_link(&library, &beside)
                .or_else(|_| fs::copy(&library, &beside).map(drop))
                .expect("the DLL exists");
        } else {
            compiler.args(["-pthread", "-Xlinker", "-rpath", "-Xlinker"]).arg(libraries);
        }
        program.finish(compiler).assert_success();
        program
    }

    /// Where it runs, and where its files go.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Runs it with these variables, and no other of Glassbox's. A fault inside the library ends it.
    #[track_caller]
    pub fn run(&self, arguments: &[&str], variables: &[(&str, &str)]) -> Run {
        let runner = env::var("C_TESTS_RUNNER").unwrap_or_default();
        let mut words = runner.split_whitespace().map(Path::new).chain([self.file.as_path()]);
        let mut command = Command::new(words.next().unwrap_or(&self.file));
        command.args(words).args(arguments).current_dir(&self.folder);
        // Cargo's search path would come before the program's own, and may hold another build of the library.
        command.env_remove("LD_LIBRARY_PATH");
        for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("GLASSBOX_")) {
            command.env_remove(name);
        }
        command.env("GLASSBOX_ABORT_ON_PANIC", "1").envs(variables.iter().copied());
        self.finish(command)
    }

    /// Runs all its cases, which must pass.
    #[track_caller]
    pub fn passes(&self, variables: &[(&str, &str)]) -> Run {
        let run = self.run(&[], variables);
        run.assert_success();
        assert!(run.stdout.contains(" passed, 0 failed"), "it ended early:\n{}{}", run.stdout, run.stderr);
        run
    }

    /// The output goes through files, since Wine's server would keep a pipe open.
    #[track_caller]
    fn finish(&self, mut command: Command) -> Run {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let paths = ["stdout", "stderr"].map(|name| self.folder.join(format!("{name}-{count}")));
        let [stdout, stderr] = paths.each_ref().map(|path| fs::File::create(path).expect("the folder is ours"));
        let child = command.stdin(Stdio::null()).stdout(stdout).stderr(stderr).spawn();
        let mut child =
            child.unwrap_or_else(|error| panic!("cannot start {}: {error}", command.get_program().display()));
        let start = Instant::now();
        let status = loop {
            match child.try_wait().expect("it is our child") {
                Some(status) => break status,
                None if start.elapsed() > PATIENCE => child.kill().expect("it is our child"),
                None => thread::sleep(Duration::from_millis(5)),
            }
        };
        let read = |path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).replace("\r\n", "\n");
        let [stdout, stderr] = paths.map(read);
        Run { stdout, stderr, status }
    }
}

impl Drop for Program {
    /// After a failure the program stays, for a debugger.
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("The program is {}", self.file.display());
        } else {
            let _ = fs::remove_dir_all(&self.folder);
        }
    }
}

impl Run {
    #[track_caller]
    pub fn assert_success(&self) {
        assert!(self.status.success(), "it ended with {}:\n{}{}", self.status, self.stdout, self.stderr);
    }
}

fn compiler(is_cpp: bool) -> Command {
    let (variable, native, gnu) = if is_cpp { ("CXX", "c++", "g++") } else { ("CC", "cc", "gcc") };
    Command::new(match env::var("C_TESTS_MINGW") {
        Ok(prefix) => format!("{prefix}-{gnu}"),
        Err(_) => env::var(variable).unwrap_or_else(|_| native.to_owned()),
    })
}
