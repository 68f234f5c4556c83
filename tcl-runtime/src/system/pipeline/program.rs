//! Finding the program that a command of a pipeline names, and starting it.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::process::{Child, Command, Stdio};

use crate::engine::Vm;
use crate::system::path::{self, Right};
use crate::system::{environment, native, os, posix};
use crate::value::Outcome;

/// What a program's name may leave out, in the order of the search.
const EXTENSIONS: &[&str] =
    if cfg!(windows) { &[".com", ".exe", ".bat", ".cmd", ""] } else { &[""] };

/// The standard streams of a program. With no input it reads nothing.
pub(super) struct Streams {
    pub(super) input: Option<File>,
    pub(super) output: File,
    pub(super) errors: File,
}

/// The name of the program that a command word means, looking along the interpreter's `PATH`.
pub(crate) fn find_program(vm: &Vm, word: &str) -> Option<String> {
    candidates(vm, word).into_iter().find(|name| {
        path::resolve(vm, name)
            .is_ok_and(|path| path.is_file() && os::allows(&path, Right::Execute))
    })
}

/// The names of the files that a command word could mean.
fn candidates(vm: &Vm, word: &str) -> Vec<String> {
    let files = || EXTENSIONS.iter().map(|extension| [word, extension].concat());
    if word.contains(std::path::is_separator) {
        return files().collect();
    }
    let listed = environment::get(vm, "PATH").unwrap_or_else(|| "/bin:/usr/bin".into());
    let folders = cfg!(windows).then_some(".").into_iter().chain(listed.split(os::PATH_SEPARATOR));
    folders
        .map(|folder| if folder.is_empty() { "." } else { folder })
        .flat_map(|folder| files().map(move |file| path::inside(folder, &file)))
        .collect()
}

/// Starts the program that the first of `words` names.
pub(super) fn spawn(vm: &Vm, words: &[String], streams: &Streams) -> Outcome<Child> {
    let name = &words[0];
    let failure = |cause: io::Error| posix::failure(format!("couldn't execute \"{name}\""), cause);
    // For a file that is there and cannot be run, the system has the reason.
    let is_there = |file: &String| path::resolve(vm, file).is_ok_and(|path| path.exists());
    let program = find_program(vm, name)
        .or_else(|| name.contains(std::path::is_separator).then(|| name.clone()))
        .or_else(|| candidates(vm, name).into_iter().find(is_there).filter(|_| !name.is_empty()));
    let program = path::resolve(vm, &program.ok_or_else(|| failure(ErrorKind::NotFound.into()))?)?;
    // cmd.exe would take a slash in its own name for the start of a switch.
    let program = if cfg!(windows) { program.components().collect() } else { program };
    let start = |command: &mut Command| {
        environment::give_to(vm, command);
        if let Some(directory) = path::chosen_directory(vm) {
            command.current_dir(directory);
        }
        let input = streams.input.as_ref().map(File::try_clone).transpose()?;
        command
            .args(words[1..].iter().map(|word| native::to_os(vm, word)))
            .stdin(input.map_or_else(Stdio::null, Stdio::from))
            .stdout(streams.output.try_clone()?)
            .stderr(streams.errors.try_clone()?)
            .spawn()
    };
    let mut command = Command::new(&program);
    os::call_by(&mut command, &native::to_os(vm, name));
    match start(&mut command) {
        // A script without a `#!` line is for the shell.
        Err(cause) if os::error_name(&cause).is_some_and(|name| name == "ENOEXEC") => {
            start(Command::new("/bin/sh").arg("--").arg(&program))
        }
        started => started,
    }
    .map_err(failure)
}
