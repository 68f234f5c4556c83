//! All that can be seen of one run: its output, its result and its final variables, as text.

use std::io::Write;
use std::process::Command;

use tcl_runtime::{Interp, OutputBuffer, Result, Value};

/// The transcript of `run` in a new interpreter.
pub fn ours(run: impl FnOnce(&mut Interp) -> Result<Value>) -> String {
    let (mut interp, mut output) = (Interp::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    match run(&mut interp) {
        Ok(value) => writeln!(output, "ok {value}"),
        Err(error) => writeln!(output, "error {error}"),
    }
    .expect("a buffer takes any text");
    interp.eval(include_str!("variables.tcl")).expect("the variables can be listed");
    output.take()
}

/// The transcript of each program in tclsh.
pub fn tclsh(programs: &[String]) -> Vec<String> {
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file");
    for program in programs {
        write!(file, "{program}\x0c").expect("the file is writable");
    }
    let oracle = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/oracle.tcl");
    let output = Command::new("tclsh").arg(oracle).arg(file.path()).output().expect("tclsh runs");
    let text = String::from_utf8_lossy(&output.stdout);
    let transcripts: Vec<String> = text.split_terminator('\x0c').map(str::to_owned).collect();
    assert!(
        output.status.success() && transcripts.len() == programs.len(),
        "tclsh ended with {} after {} programs: {}",
        output.status,
        transcripts.len(),
        String::from_utf8_lossy(&output.stderr)
    );
    transcripts
}

/// The first line on which two transcripts differ.
pub fn difference(names: [&str; 2], transcripts: [&str; 2]) -> Option<String> {
    let [left, right] = transcripts.map(|text| text.lines().chain(["(the end)"]));
    let (line, (left, right)) = left.zip(right).enumerate().find(|(_, pair)| pair.0 != pair.1)?;
    Some(format!("line {}\n{:>9}: {left}\n{:>9}: {right}", line + 1, names[0], names[1]))
}
