//! A crate in a temporary folder, built with rustc against the runtime that the tests use.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// The `main` of a program whose script is `scripts/main.tcl`, with packages in `vendor`.
pub const MAIN: &str = r#"fn main() -> std::process::ExitCode {
    tcl_runtime::include_tcl!(#![embed("scripts")] #![packages("vendor")] "scripts/main.tcl").main()
}"#;

pub struct Project {
    /// Holds the crate in `crate`, and beside it the binary and an empty folder to run in.
    top: TempDir,
}

impl Project {
    /// A crate with these files.
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project { top: tempfile::tempdir().unwrap() };
        for folder in [project.path("scripts"), project.path("vendor"), project.elsewhere()] {
            fs::create_dir_all(folder).unwrap();
        }
        project.write("main.rs", MAIN);
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.top.path().join("crate").join(name)
    }

    /// The folder in which the binary runs.
    pub fn elsewhere(&self) -> PathBuf {
        self.top.path().join("elsewhere")
    }

    pub fn binary(&self) -> PathBuf {
        self.top.path().join("program").with_extension(std::env::consts::EXE_EXTENSION)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// rustc, set to build in the crate's folder.
    pub fn rustc(&self) -> Command {
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        let runtime = runtime();
        rustc.args(["--edition", "2024", "-L"]).arg(runtime.parent().unwrap());
        rustc.arg(format!("--extern=tcl_runtime={}", runtime.display()));
        rustc.env("CARGO_MANIFEST_DIR", self.path("")).current_dir(self.path(""));
        rustc
    }

    /// The warnings of a build that succeeds, or the errors of one that fails.
    pub fn try_build(&self) -> Result<String, String> {
        let mut rustc = self.rustc();
        let built = rustc.args(["main.rs", "--crate-name=program", "--emit=link,dep-info"]);
        built.arg("--out-dir").arg(self.top.path());
        let Output { status, stderr, .. } = built.output().unwrap();
        let messages = String::from_utf8_lossy(&stderr).into_owned();
        if status.success() { Ok(messages) } else { Err(messages) }
    }

    /// Builds it, which must give no warning, and deletes the sources.
    pub fn ship(self) -> Project {
        let warnings = self.try_build().unwrap_or_else(|errors| panic!("{errors}"));
        assert_eq!(warnings, "");
        self.delete_sources();
        self
    }

    pub fn delete_sources(&self) {
        fs::remove_dir_all(self.path("")).unwrap();
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(self.binary());
        command.current_dir(self.elsewhere()).env("LC_ALL", "C.UTF-8");
        command
    }

    /// What the binary prints for these arguments. It must succeed.
    pub fn run(&self, arguments: &[&str]) -> String {
        output_of(self.command().args(arguments))
    }

    /// Whether the binary has this text in it.
    pub fn holds(&self, text: impl AsRef<OsStr>) -> bool {
        let binary = fs::read(self.binary()).unwrap();
        String::from_utf8_lossy(&binary).contains(text.as_ref().to_str().unwrap())
    }
}

/// The latest build of the runtime, which is that of this test or one with other features.
fn runtime() -> PathBuf {
    let test = std::env::current_exe().unwrap();
    let is_runtime = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libtcl_runtime-") && name.ends_with(".rlib")
    };
    let files = fs::read_dir(test.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path());
    files
        .filter(is_runtime)
        .max_by_key(|path| path.metadata().unwrap().modified().unwrap())
        .unwrap()
}

/// The status, standard output and standard error of a program.
pub fn outcome_of(command: &mut Command) -> (i32, String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    (status.code().unwrap_or(-1), text(&stdout), text(&stderr))
}

/// What a program that must succeed prints.
pub fn output_of(command: &mut Command) -> String {
    let (status, output, errors) = outcome_of(command);
    assert_eq!((status, errors.as_str()), (0, ""), "{command:?} printed {output}");
    output
}

/// Copies a folder, following the links that lead somewhere.
pub fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false if !entry.path().exists() => {}
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// A folder of the checkout.
pub fn checkout(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)
}
