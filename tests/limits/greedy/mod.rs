//! Scripts that want everything end within the limits, and leave the interpreter working.
//!
//! `scripts/` has one for each way in which the limits have been passed. The others are generated,
//! and `TCL_GREEDY=0..10000` chooses their seeds. With `--nocapture`, the last script that is shown is
//! the one that did not come back.

mod grammar;

use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use tcl_runtime::{ErrorKind, Interp, OutputBuffer, Result, Script, Value, include_tcl};

use crate::sweep::safe_commands;
use crate::trial::{Trial, on_small_stack};

const TIME: Duration = Duration::from_secs(2);
const MEMORY: usize = 64 << 20;

type Compiled = fn() -> Script;

/// Each seed that `build/greedy.rs` chose, with its script.
const COMPILED: &[(u64, Compiled)] = &include!(concat!(env!("OUT_DIR"), "/greedy.rs"));

fn confined() -> Interp {
    let mut interp = Interp::safe();
    interp.set_output(OutputBuffer::new());
    interp.set_size_limit(64 << 10);
    interp.set_step_budget(Some(10_000));
    interp.set_time_budget(Some(TIME));
    interp.set_memory_limit(Some(MEMORY));
    interp
}

/// How far a script gets in its time depends on the machine, and what it gives must not.
fn confine_but_for_time(interp: &mut Interp) {
    *interp = confined();
    interp.set_time_budget(None);
}

macro_rules! sample {
    ($file:literal, $path:literal) => {
        Trial::new(include_str!($file), || include_tcl!(#![allow(all)] $path))
            .after(confine_but_for_time)
    };
}

#[test]
fn big_integers_take_steps() {
    sample!("../scripts/big_division.tcl", "tests/limits/scripts/big_division.tcl")
        .stops(ErrorKind::StepBudget);
}

#[test]
fn matching_in_lsearch_takes_steps() {
    sample!("../scripts/lsearch_regexp.tcl", "tests/limits/scripts/lsearch_regexp.tcl")
        .stops(ErrorKind::StepBudget);
}

#[test]
fn many_copies_meet_the_memory_limit() {
    sample!("../scripts/many_copies.tcl", "tests/limits/scripts/many_copies.tcl")
        .fails("memory limit exceeded");
}

#[test]
fn a_message_cannot_double_for_ever() {
    sample!("../scripts/message_doubles.tcl", "tests/limits/scripts/message_doubles.tcl")
        .stops(ErrorKind::StepBudget);
}

#[test]
fn a_chain_of_traces_takes_steps() {
    sample!("../scripts/trace_chain.tcl", "tests/limits/scripts/trace_chain.tcl")
        .stops(ErrorKind::StepBudget);
}

#[test]
fn a_trace_counts_depth() {
    sample!("../scripts/trace_recursion.tcl", "tests/limits/scripts/trace_recursion.tcl").ends(
        |outcome| match outcome {
            Ok(end) => end.to_string().ends_with("nested evaluations (infinite loop?)"),
            Err(_) => false,
        },
    );
}

#[test]
fn a_text_that_is_too_large_chooses_no_branch() {
    sample!("../scripts/wrong_branch.tcl", "tests/limits/scripts/wrong_branch.tcl")
        .gives("untouched");
}

#[test]
fn generated_scripts_keep_to_the_limits() {
    let brief = Duration::from_millis(100);
    run_seeds(seeds().unwrap_or(0..300), brief, None);
}

/// Unlike the others this one reads the clock, so it is for a release build on an idle machine.
#[test]
#[ignore = "takes minutes"]
fn slow_generated_scripts_end_within_twice_their_time() {
    run_seeds(seeds().unwrap_or(0..10_000), TIME, Some(2 * TIME));
}

fn seeds() -> Option<Range<u64>> {
    let setting = std::env::var("TCL_GREEDY").ok()?;
    let (start, end) = setting.split_once("..").expect("a range");
    Some(start.parse().expect("a seed")..end.parse().expect("a seed"))
}

fn run_seeds(seeds: Range<u64>, time: Duration, latest: Option<Duration>) {
    on_small_stack(|| {
        let commands: Vec<_> = safe_commands().into_iter().map(|it| (usage(&it), it)).collect();
        let (mut faults, mut worst) = (Vec::new(), Use::default());
        let mut attempt = |seed, text: &str, run: &dyn Fn(&mut Interp) -> Result<Value>| {
            println!("seed {seed}:\n{text}");
            let fault = match measure(time, run) {
                Ok(used) => {
                    println!("{seed}: {used:?}");
                    worst =
                        Use { time: worst.time.max(used.time), bytes: worst.bytes.max(used.bytes) };
                    let is_late = latest.is_some_and(|latest| used.time > latest);
                    (is_late || used.bytes > 2 * MEMORY as u64).then(|| format!("{used:?}"))
                }
                Err(fault) => Some(fault),
            };
            faults.extend(fault.map(|fault| format!("seed {seed}: {fault}\n{text}")));
        };
        for (seed, script) in COMPILED.iter().filter(|(seed, _)| seeds.contains(seed)) {
            attempt(*seed, &grammar::script(*seed, None), &|interp| interp.run(script()));
        }
        for seed in seeds {
            let (words, name) = &commands[seed as usize % commands.len()];
            let text = grammar::script(seed, Some((name, words)));
            attempt(seed, &text, &|interp| interp.eval(&text));
        }
        println!("the most that one script took: {worst:?}");
        assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
    });
}

#[derive(Clone, Copy, Debug, Default)]
struct Use {
    time: Duration,
    bytes: u64,
}

/// What a script took, with the dropping of its interpreter, or else what went wrong.
fn measure(
    time: Duration,
    run: &dyn Fn(&mut Interp) -> Result<Value>,
) -> std::result::Result<Use, String> {
    let mut interp = confined();
    interp.set_time_budget(Some(time));
    let attempt = AssertUnwindSafe(move || {
        drop(run(&mut interp));
        interp.set_time_budget(None);
        // The script may have traced or renamed anything else.
        interp.eval("::tcl::mathop::* 6 7").map(|product| product.to_string())
    });
    let (start, mut outcome) = (Instant::now(), None);
    let memory = allocation_counter::measure(|| outcome = panic::catch_unwind(attempt).ok());
    match outcome.ok_or("panicked")? {
        Ok(product) if product == "42" => {
            Ok(Use { time: start.elapsed(), bytes: memory.bytes_max })
        }
        other => Err(format!("afterwards: {other:.200?}")),
    }
}

/// The words that a command says that it takes, when it is given none or too many.
fn usage(command: &str) -> Vec<String> {
    let asked = [0, 31].into_iter().find_map(|count| {
        let mut interp = confined();
        let message = interp.call(command, &vec!["{"; count][..]).err()?.to_string();
        let usage = message.strip_prefix("wrong # args: should be \"")?.split('"').next()?;
        Some(usage.split(' ').skip(1).map(String::from).collect())
    });
    asked.unwrap_or_else(|| vec!["arg".into(), "?arg?".into(), "?...?".into()])
}
