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

/// The transcript of each program in tclsh, or `None` where tclsh itself crashes on it.
pub fn tclsh(programs: &[String]) -> Vec<Option<String>> {
    let mut transcripts = Vec::new();
    while transcripts.len() < programs.len() {
        // A crash counts only in a fresh process, which no earlier program can have damaged.
        match until_a_crash(&programs[transcripts.len()..]) {
            finished if finished.is_empty() => transcripts.push(None),
            finished => transcripts.extend(finished.into_iter().map(Some)),
        }
    }
    let crashes = transcripts.iter().filter(|transcript| transcript.is_none()).count();
    assert!(crashes <= 1 + programs.len() / 100, "tclsh crashed on {crashes} programs");
    transcripts
}

fn until_a_crash(programs: &[String]) -> Vec<String> {
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file");
    for program in programs {
        write!(file, "{program}\x0c").expect("the file is writable");
    }
    let oracle = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/generated/oracle.tcl");
    let output = Command::new("tclsh").arg(oracle).arg(file.path()).output().expect("tclsh runs");
    let has_crashed = output.status.code().is_none();
    assert!(output.status.success() || has_crashed, "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8_lossy(&output.stdout);
    text.split_inclusive('\x0c').filter_map(|it| Some(it.strip_suffix('\x0c')?.into())).collect()
}

/// The first line on which two transcripts differ.
pub fn difference(
    names: [&str; 2],
    transcripts: [&str; 2],
    agree: fn(&str, &str) -> bool,
) -> Option<String> {
    let [left, right] = transcripts.map(|text| text.lines().chain(["(the end)"]));
    let (line, (left, right)) =
        left.zip(right).enumerate().find(|(_, pair)| !agree(pair.0, pair.1))?;
    Some(format!("line {}\n{:>9}: {left}\n{:>9}: {right}", line + 1, names[0], names[1]))
}

/// Whether two lines are the same, but for one fault of tclsh's: it prints some powers of two as a
/// neighbouring double, 2.0**64 among them.
pub fn agrees_with_tclsh(tclsh: &str, ours: &str) -> bool {
    let is_misprint = |theirs: &str, ours: &str| {
        let bits = |word: &str| word.parse().ok().filter(|_| word.contains('e')).map(f64::to_bits);
        let is_power = |bits: u64| bits.trailing_zeros() >= f64::MANTISSA_DIGITS - 1;
        bits(theirs)
            .zip(bits(ours))
            .is_some_and(|(it, ours)| is_power(ours) && it.abs_diff(ours) <= 1)
    };
    let is_gap = |letter: char| !matches!(letter, '0'..='9' | '.' | 'e' | '+' | '-');
    tclsh.matches(is_gap).eq(ours.matches(is_gap))
        && tclsh
            .split(is_gap)
            .zip(ours.split(is_gap))
            .all(|(it, ours)| it == ours || is_misprint(it, ours))
}
