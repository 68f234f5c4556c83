//! A macro that holds `tcl! { }`, used from another crate.

use crate::project::{Project, outcome_of};

const LIBRARY: &str = "pub use tcl_runtime;
#[macro_export]
macro_rules! spaced {
    () => { $crate::tcl_runtime::tcl! { list a-b a - b } };
}";

const MAIN: &str = r#"fn main() { print!("{}", library::spaced!().run().unwrap()); }"#;

/// Builds the library and the program with these flags, and gives the errors or what it prints.
fn build(library_flags: &[&str], program_flags: &[&str]) -> Result<String, String> {
    let project = Project::new(&[("library/lib.rs", LIBRARY), ("main.rs", MAIN)]);
    let folder = project.path("library").display().to_string();
    let rustc = |flags: &[&str]| {
        let mut rustc = project.rustc();
        rustc.args(flags.iter().map(|flag| flag.replace("FOLDER", &folder)));
        rustc
    };
    let mut library = rustc(library_flags);
    library.args(["--crate-type=lib", "--crate-name=library"]).arg(project.path("library/lib.rs"));
    assert!(library.status().unwrap().success());
    let mut program = rustc(program_flags);
    program.args(["main.rs", "--extern=library=liblibrary.rlib", "-o"]).arg(project.binary());
    match outcome_of(&mut program) {
        (0, ..) => Ok(project.run(&[])),
        (_, _, errors) => Err(errors),
    }
}

const REMAP: &str = "--remap-path-prefix=FOLDER=/remapped";

#[test]
fn its_white_space_is_recovered() {
    assert_eq!(build(&[], &[]).unwrap(), "a-b a - b");
    assert_eq!(build(&[REMAP], &[REMAP]).unwrap(), "a-b a - b");
}

#[test]
fn if_its_file_cannot_be_found_the_error_says_why() {
    let errors = build(&[REMAP], &[]).unwrap_err();
    assert!(errors.contains("\"/remapped/lib.rs\", cannot be read"), "{errors}");
    assert!(errors.contains("--remap-path-prefix"), "{errors}");
}
