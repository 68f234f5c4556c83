//! Calls every command of a safe interpreter with arguments that nobody meant it to get.
//!
//! Any result or error will do; a panic, an abort, a hang or a flood of memory will not.
//! `TCL_SWEEP=1000` makes more calls of each command. With `--nocapture`, the last line shows the
//! call that did not come back.

use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use tcl_runtime::{Interp, OutputBuffer, Value};

use crate::trial::on_small_stack;

const SIZE_LIMIT: usize = 1 << 16;
/// What one call may hold at a time. A list of one long word many times must not be copied out.
const MEMORY: u64 = 128 * SIZE_LIMIT as u64;

/// Things for arguments to name.
const FIXTURES: &str = "
    set v 1; set l {a {b c} d e}; array set a {k 1}; interp create i
    proc p args { return 1 }; namespace eval n { variable v 1 }";

const COMMANDS: &str = "
    proc all space {
        concat [info commands ${space}::*] {*}[lmap child [namespace children $space] { all $child }]
    }
    lsort [all {}]";

/// Each is the text of one word.
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "{}", "0", "1", "2", "-1", "-2", "64", "255", "65536", "1114112", "55296", "2147483647",
    "-2147483648", "4294967295", "4294967296", "9223372036854775807", "-9223372036854775808",
    "18446744073709551616", "[expr {-(7**300)}]", "0.5", "-0.0", "1e308", "5e-324", "Inf", "NaN",
    "end", "end+1", "end-9223372036854775807", "end+9223372036854775807", "2147483647+2147483647",
    "v", "l", "a", "a(k)", "a(", "p", "i", "n", "::", "n::", "::n::v", "stdout", "#0", "#9", "-", "--",
    "abc", "é", "aé€😀", r"\0", r"\\", r"\{", r#"\""#, r"\[", "{ }", "*", "{[a-}", "(a*)*", r"{(.)\1}",
    "{a b}", "{a b c}", "{a 1 b {c 2}}", "{{} {}}", "{1 -1 end}", "{x {set x}}", "break", "return",
    "{error x}", "{unset -nocomplain v l a}", "{namespace delete ::n}", "{rename p {}}", "%s", "%c",
    "%*d", "%.*g", "{%2147483647$s}", "%9223372036854775807d", "%llx", "%Y%j%s", "a*", "@9999999999",
    "X*c", "w2147483647", r"[binary format c* {255 0 128}]", "[string repeat é 3000]",
    "[lrepeat 1000 0]", r"[string repeat \{ 3000][string repeat \} 3000]",
    r"[string repeat ( 3000]1[string repeat ) 3000]", r"[string repeat \[ 3000]",
    "[string repeat n:: 300]", "[dict set deep {*}[lrepeat 3000 k] v]",
    "[set wide x; foreach - [lrepeat 70 -] { set wide [list $wide $wide] }; set wide]",
];

/// Lists that are small only because their elements are shared.
const FLOODS: &[&str] =
    &["[lrepeat 1000 [string repeat x 16000]]", "[lrepeat 1000 [list [string repeat x 16000] 1]]"];

/// A word as it was written, and its value.
type Word = (String, Value);

#[test]
fn no_command_panics_whatever_its_arguments() {
    let calls = std::env::var("TCL_SWEEP").map_or(40, |calls| calls.parse().expect("a count"));
    on_small_stack(|| {
        let mut maker = Interp::safe();
        let mut make = |word: &&str| maker.eval(&format!("lindex [list {word}] 0")).expect(word);
        let all = WORDS.iter().chain(FLOODS.iter().cycle().take(10));
        let words: Vec<Word> = all.map(|word| (word.to_string(), make(word))).collect();
        let commands = safe_commands();
        let mut random = TestRng::deterministic_rng(RngAlgorithm::XorShift);
        let faults = commands.iter().filter_map(|name| sweep(name, &words, calls, &mut random));
        let faults: Vec<String> = faults.collect();
        assert!(faults.is_empty(), "\n{}", faults.join("\n"));
    });
}

/// The full name of every command of a safe interpreter.
pub fn safe_commands() -> Vec<String> {
    let commands: Vec<String> = Interp::safe().eval(COMMANDS).unwrap().get().unwrap();
    assert!(commands.len() > 200, "{commands:?}");
    commands
}

/// Gives the first call that panics or takes too much memory.
///
/// Blind calls would seldom get past the first check. So the keywords that error messages list join
/// the words, and most calls change one word of a call that worked or got a new kind of error.
fn sweep(command: &str, words: &[Word], calls: usize, random: &mut TestRng) -> Option<String> {
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let (mut keywords, mut endings) = (Vec::<Word>::new(), Vec::new());
    let mut promising: Vec<Vec<Word>> = vec![Vec::new()];
    let mut interp = furnished();
    for call in 1..=calls {
        let mut arguments = promising[below(promising.len())].clone();
        for _ in 0..=below(3) {
            let from = if keywords.is_empty() || below(3) > 0 { words } else { &keywords };
            let (word, at) = (from[below(from.len())].clone(), below(arguments.len() + 1));
            match arguments.get_mut(at) {
                Some(old) if below(3) > 0 => *old = word,
                _ => arguments.insert(at, word),
            }
        }
        let (mut written, mut values): (Vec<String>, Vec<Value>) =
            arguments.iter().cloned().unzip();
        if written.last().is_some_and(|last| last.starts_with("[lrepeat")) && below(2) == 0 {
            let list = values.pop()?;
            values.extend(list.get::<Vec<Value>>().expect("it is a list"));
            written.last_mut()?.insert_str(0, "{*}");
        }
        let written = format!("{command} {}", written.join(" "));
        println!("{written}");
        let mut outcome = None;
        let used = allocation_counter::measure(|| {
            let call = || interp.call(command, &values[..]);
            outcome = panic::catch_unwind(AssertUnwindSafe(call)).ok();
        });
        let Some(outcome) = outcome else { return Some(format!("panicked: {written}")) };
        if used.bytes_max > MEMORY {
            return Some(format!("took {} bytes: {written}", used.bytes_max));
        }
        let message = outcome.err().map(|error| error.to_string()).unwrap_or_default();
        for keyword in listed_in(&message) {
            if !keywords.iter().any(|known| known.0 == keyword) {
                keywords.push((keyword.into(), keyword.into()));
            }
        }
        let used = arguments.iter().filter(|it| keywords.iter().any(|known| known.0 == it.0));
        let used: Vec<String> = used.map(|it| it.0.clone()).collect();
        let ending = (arguments.len(), used, message.chars().take(8).collect::<String>());
        let is_miscounted = message.starts_with("wrong #") && arguments.len() > 4;
        if arguments.len() < 8 && !is_miscounted && !endings.contains(&ending) {
            endings.push(ending);
            promising.extend(vec![arguments; if message.is_empty() { 4 } else { 1 }]);
        }
        // Calls may build on each other for a while, but they also wreck the fixtures.
        if call % 30 == 0 {
            interp = furnished();
        }
    }
    None
}

/// The choices in a message such as `bad option "x": must be -a, -b, or -c`.
fn listed_in(message: &str) -> impl Iterator<Item = &str> {
    let choices = message.rsplit_once(": must be ").map_or("", |parts| parts.1);
    choices.split([',', ' ']).filter(|word| !matches!(*word, "" | "or"))
}

fn furnished() -> Interp {
    let mut interp = Interp::safe();
    interp.set_output(OutputBuffer::new());
    interp.set_error_output(OutputBuffer::new());
    interp.eval(FIXTURES).unwrap();
    interp.set_size_limit(SIZE_LIMIT);
    interp.set_step_budget(Some(2000));
    interp.set_time_budget(Some(Duration::from_millis(50)));
    interp
}
