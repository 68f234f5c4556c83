//! The files that names stand for: those on the disk, and those that a macro put in the binary.

/// The embedded files that a family of interpreters can see.
#[derive(Default)]
pub(crate) struct Mounts {}
