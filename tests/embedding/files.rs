//! Script files as people save them, compiled and sourced.

use tcl_runtime::{Interp, Result, include_tcl};

use crate::message;

const CLEAN: &str = "café {two\nlines}";

#[test]
fn include_tcl_reads_every_way_of_saving() -> Result<()> {
    assert_eq!(include_tcl!("tests/embedding/scripts/windows.tcl").run()?, CLEAN);
    let absolute =
        include_tcl!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/embedding/scripts/utf16.tcl"));
    assert_eq!(absolute.run()?, CLEAN);
    assert_eq!(
        include_tcl!("tests/embedding/scripts/latin1.tcl", encoding = "iso8859-1").run()?,
        CLEAN
    );
    assert_eq!(
        include_tcl!("tests/embedding/scripts/cp1251.tcl", encoding = "cp1251").run()?,
        "слово"
    );
    Ok(())
}

#[test]
fn an_included_file_can_source_its_neighbours() -> Result<()> {
    let mut interp = Interp::new();
    assert_eq!(interp.run(include_tcl!("tests/embedding/scripts/neighbour.tcl"))?, CLEAN);
    assert_eq!(interp.eval("info script")?, "");
    Ok(())
}

#[test]
fn source_reads_them_alike() -> Result<()> {
    let mut interp = Interp::new();
    interp.set("folder", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/embedding/scripts"))?;
    assert_eq!(interp.eval("source $folder/windows.tcl")?, CLEAN);
    assert_eq!(interp.eval("source $folder/utf16.tcl")?, CLEAN);
    assert_eq!(interp.eval("source -encoding iso8859-1 $folder/latin1.tcl")?, CLEAN);
    let refusal = message(interp.eval("source $folder/latin1.tcl"));
    assert!(
        refusal.contains("line 2 is not valid UTF-8") && refusal.contains("-encoding"),
        "{refusal}"
    );
    Ok(())
}
