//! What recordings from tclsh cannot show: where we differ on purpose, and what the host sees.

mod absent;
mod compression;
mod host;
#[cfg(unix)]
mod lifetime;
mod signatures;
mod source;
mod stdin;
#[cfg(windows)]
mod windows;

use tcl_runtime::Interp;
use tempfile::TempDir;

/// An interpreter whose working directory and temporary files are in a new, empty folder.
fn in_scratch_folder() -> (Interp, TempDir) {
    let (mut interp, folder) = (Interp::new(), tempfile::tempdir().unwrap());
    interp.call("cd", (folder.path().to_str().unwrap(),)).unwrap();
    interp.eval("set env(TMPDIR) [pwd]").unwrap();
    (interp, folder)
}
