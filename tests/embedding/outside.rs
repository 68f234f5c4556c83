//! The library as a dependency of a crate outside the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
const VERSION: &str = env!("CARGO_PKG_VERSION");

const PROGRAM: &str = r#"
use tcl_runtime::{Interp, include_tcl, tcl};

fn main() -> tcl_runtime::Result<()> {
    let start = 21;
    let mut interp = Interp::new();
    let value = interp.run(tcl! {
        #![with(start)]
        proc double name {
            upvar 1 $name v
            set v [expr {$v * 2}]
        }
        double start
    })?;
    assert_eq!(value.get::<i64>()?, 42);
    println!("{}", interp.run(include_tcl!("edited.tcl"))?);
    Ok(())
}
"#;

/// What a program that must succeed prints.
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Builds and runs the program in `folder`, and again after only its script has been edited.
fn use_from(folder: &Path, dependencies: &str) {
    let manifest = "[package]\nname = 'outside'\nedition = '2024'\n[profile.dev]\ndebug = false\n";
    fs::write(folder.join("Cargo.toml"), format!("{manifest}{dependencies}")).unwrap();
    fs::create_dir(folder.join("src")).unwrap();
    fs::write(folder.join("src/main.rs"), PROGRAM).unwrap();
    // With the checkout's versions and target folder, the other dependencies are built already.
    fs::copy(Path::new(CHECKOUT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    for (script, expected) in [("incr start", "43\n"), ("double start", "84\n")] {
        fs::write(folder.join("edited.tcl"), script).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--target-dir"]).arg(target).current_dir(folder);
        assert_eq!(output_of(&mut cargo), expected);
    }
}

#[test]
#[ignore = "needs git and tar, and builds the library twice more"]
fn a_crate_outside_uses_it_from_git_and_from_its_packages() {
    let from_git = tempfile::tempdir().unwrap();
    use_from(from_git.path(), &format!("[dependencies]\ntcl-runtime.git = 'file://{CHECKOUT}'\n"));

    let (packages, from_packages) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["package", "--workspace", "--no-verify", "--allow-dirty", "--target-dir"]);
    output_of(cargo.arg(packages.path()));
    let mut dependencies =
        format!("[dependencies]\ntcl-runtime = '{VERSION}'\n[patch.crates-io]\n");
    for name in ["tcl-macros", "tcl-runtime", "tcl-syntax"] {
        let archive = format!("package/{name}-{VERSION}.crate");
        output_of(Command::new("tar").args(["xzf", &archive]).current_dir(packages.path()));
        let unpacked = packages.path().join(format!("{name}-{VERSION}"));
        dependencies += &format!("{name}.path = '{}'\n", unpacked.display());
    }
    use_from(from_packages.path(), &dependencies);
}
