//! Running other programs, with errors that say which one failed.

use std::process::{Command, ExitStatus, Stdio};

use anyhow::{Context, Result, ensure};

pub trait Run {
    /// Runs the program to its end, however it ends.
    fn exit_status(&mut self) -> Result<ExitStatus>;
    /// Runs the program, which must succeed.
    fn run(&mut self) -> Result<()>;
    /// Runs the program, which must succeed, and returns its standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn exit_status(&mut self) -> Result<ExitStatus> {
        self.status().with_context(|| cannot_start(self))
    }

    fn run(&mut self) -> Result<()> {
        let status = self.exit_status()?;
        ensure!(status.success(), "`{}` ended with {status}", command_line(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self.stderr(Stdio::inherit()).output().with_context(|| cannot_start(self))?;
        let text = String::from_utf8_lossy(&output.stdout).into_owned();
        let lines: Vec<_> = text.lines().filter(|line| !line.starts_with('{')).collect(); // Not Cargo's JSON.
        ensure!(output.status.success(), "`{}` ended with {}\n{}", command_line(self), output.status, lines.join("\n"));
        Ok(text)
    }
}

fn cannot_start(command: &Command) -> String {
    format!("cannot start {} (is it installed?)", command.get_program().display())
}

fn command_line(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}
