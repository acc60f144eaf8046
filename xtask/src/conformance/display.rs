//! A private X server.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::picture::Picture;
use crate::workspace::scratch;

pub struct Display {
    server: Child,
    /// For the variable DISPLAY.
    pub name: String,
    screen_file: PathBuf,
}

impl Display {
    /// Without `has_glx` the server has neither that extension nor shared memory.
    pub fn start(depth: u8, has_glx: bool) -> Result<Self> {
        let folder = scratch("screen")?;
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir"]).arg(&folder);
        command.args(["-screen", "0", &format!("800x600x{depth}")]);
        if !has_glx {
            command.args(["-extension", "GLX", "-extension", "MIT-SHM"]);
        }
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().context("cannot start Xvfb")?;
        let mut number = String::new();
        BufReader::new(server.stdout.as_mut().context("Xvfb has no output")?).read_line(&mut number)?;
        let display = Self { server, name: format!(":{}", number.trim()), screen_file: folder.join("Xvfb_screen0") };
        ensure!(!number.is_empty(), "Xvfb has ended without a display");
        Ok(display)
    }

    /// The top left corner of a screen of depth 24, which the server keeps as a file in the format of xwd.
    pub fn screenshot(&self, (width, height): (usize, usize)) -> Result<Picture> {
        let file = fs::read(&self.screen_file)?;
        let field = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]) as usize;
        let (header_size, stride, colormap_size) = (field(0), field(12), 12 * field(19));
        let rows = file[header_size + colormap_size..].chunks(stride).take(height);
        let pixels = rows.flat_map(|row| &row.as_chunks().0[..width]).map(|&[blue, green, red, _]| [red, green, blue]);
        Ok(Picture { width, pixels: pixels.collect() })
    }
}

impl Drop for Display {
    /// Asked politely, the server removes its socket.
    fn drop(&mut self) {
        let _ = Command::new("sh").args(["-c", &format!("kill {}", self.server.id())]).status();
        let _ = self.server.wait();
    }
}
