//! The library lives in other people's processes, and must never take one down.

use c_tests::{Program, is_windows, library};

/// So that there are worker threads, however few cores there are.
const WORKERS: [(&str, &str); 1] = [("GLASSBOX_THREADS", "4")];

#[test]
fn threads() {
    Program::new("threads.c").passes(&WORKERS);
}

#[test]
fn unloading_and_ending_with_workers_alive() {
    let library = if is_windows() { "opengl32.dll".into() } else { library().display().to_string() };
    let program = Program::with_flags("unload.c", if is_windows() { &[] } else { &["-ldl"] });
    for ending in ["unload", "exit", "exit-while-drawing", "draw-at-exit"] {
        let run = program.run(&[&library, ending], &WORKERS);
        run.assert_success();
        assert_eq!(run.stdout, "done\n", "{ending}");
    }
}

#[test]
fn floating_point_modes() {
    Program::new("floating_point.c").passes(&WORKERS);
}

/// Neither exists on Windows.
#[cfg(target_os = "linux")]
mod linux {
    use super::*;

    #[test]
    fn fork() {
        Program::new("fork.c").passes(&WORKERS);
    }

    #[test]
    fn memory_cap() {
        Program::new("memory_cap.c").passes(&WORKERS);
    }
}

#[test]
fn ten_thousand_contexts_leave_no_growth() {
    Program::new("many_contexts.c").passes(&WORKERS);
}
