//! Leading Windows to our opengl32.dll before its own.

use std::io;
use std::os::windows::ffi::OsStrExt;
use std::path::Path;
use std::process::{self, Child, Command, ExitStatus};

use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::Win32::System::LibraryLoader::SetDllDirectoryW;

pub const LIBRARY: &str = "opengl32.dll";

/// PATH is searched after the system's folder. The DLL directory is searched before it, and children inherit it.
pub fn redirect(_: &mut Command, library: &Path, _scratch: &Path) -> Result<(), String> {
    let folder = library.parent().unwrap_or(library);
    let wide: Vec<u16> = folder.as_os_str().encode_wide().chain([0]).collect();
    // SAFETY: the string ends in NUL, and outlives the call.
    match unsafe { SetDllDirectoryW(wide.as_ptr()) } {
        0 => Err(format!("cannot add {} to the DLL search: {}", folder.display(), io::Error::last_os_error())),
        _ => Ok(()),
    }
}

/// Ctrl+C reaches every process of the console: the program decides what it means, and the launcher waits for that.
pub fn wait(mut child: Child) -> io::Result<ExitStatus> {
    // SAFETY: with no handler, the call only sets a flag of this process.
    unsafe { SetConsoleCtrlHandler(None, 1) };
    child.wait()
}

pub fn end_as(status: ExitStatus) -> ! {
    process::exit(status.code().unwrap_or(1))
}
