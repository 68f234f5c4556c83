//! Runs the reference interpreter.

use std::io::Write;
use std::process::{Command, Stdio};

/// What `script` prints in tclsh, which must run it to the end.
pub fn output(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(script.as_bytes()).unwrap();
    let mut tclsh = Command::new("tclsh");
    tclsh.arg(file.path()).current_dir(&folder).stdin(Stdio::null());
    let output = tclsh.output().expect("tclsh is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}
