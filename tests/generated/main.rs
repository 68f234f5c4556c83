//! Generated programs must do the same compiled, evaluated and in tclsh.
//!
//! `TCL_SEEDS=0..300` chooses the programs that are compiled, when the test is built. Evaluating is
//! far cheaper, so `TCL_EVALUATED_SEEDS` chooses a wider range for that, when it is run.

mod checker;
mod program;
mod transcript;

use std::collections::BTreeMap;

use checker::Verdict;
use program::program;
use tcl_runtime::Script;

type Compiled = fn() -> Script;

/// Each seed that `build/generated.rs` chose, with its program.
const COMPILED: &[(u64, Compiled)] = &include!(concat!(env!("OUT_DIR"), "/generated.rs"));

#[test]
fn compiled_and_evaluated_programs_agree() {
    report(COMPILED.iter().map(|&(seed, script)| {
        let compiled = transcript::ours(|interp| interp.run(script()));
        let evaluated = transcript::ours(|interp| interp.eval(&program(seed)));
        (seed, transcript::difference(["compiled", "evaluated"], [&compiled, &evaluated], str::eq))
    }));
}

#[test]
fn dropping_the_interpreter_frees_all_that_a_program_made() {
    report(COMPILED.iter().map(|&(seed, script)| {
        let run = || {
            transcript::ours(|interp| interp.run(script()));
            transcript::ours(|interp| interp.eval(&program(seed)));
        };
        // The first run fills the caches that belong to the thread.
        run();
        let left = allocation_counter::measure(run).bytes_current;
        (seed, (left != 0).then(|| format!("{left} bytes were not freed")))
    }));
}

#[test]
#[ignore = "needs tclsh"]
fn evaluated_programs_agree_with_tclsh() {
    let seeds = evaluated_seeds();
    let programs: Vec<String> = seeds.iter().copied().map(program).collect();
    let runs = seeds.iter().zip(&programs).zip(transcript::tclsh(&programs));
    report(runs.map(|((&seed, program), tclsh)| {
        let evaluated = transcript::ours(|interp| interp.eval(program));
        let Some(tclsh) = tclsh else {
            println!("tclsh crashes on seed {seed}");
            return (seed, None);
        };
        (
            seed,
            transcript::difference(
                ["tclsh", "evaluated"],
                [&tclsh, &evaluated],
                transcript::agrees_with_tclsh,
            ),
        )
    }));
}

#[test]
#[ignore = "needs tclsh"]
fn tclsh_fails_where_the_checker_says() {
    let errors_of = |seed| checker::errors(&program(seed)).into_iter().map(move |it| (seed, it));
    let errors: Vec<_> = evaluated_seeds().into_iter().flat_map(errors_of).collect();
    let probed = errors.iter().map(|(seed, error)| checker::probed(&program(*seed), error));
    let transcripts = transcript::tclsh(&probed.collect::<Vec<_>>());
    let mut counts = BTreeMap::<Verdict, usize>::new();
    report(errors.iter().zip(transcripts).map(|((seed, error), transcript)| {
        let verdict = checker::verdict(error, &transcript.unwrap_or_default());
        *counts.entry(verdict).or_default() += 1;
        let describe = || format!("`{}` {error:?}", error.at.of(&program(*seed)));
        (*seed, (verdict == Verdict::Refuted).then(describe))
    }));
    println!("checker errors: {counts:?}");
    assert!(counts.contains_key(&Verdict::Confirmed), "no error was reached");
}

/// The compiled seeds are always among them, so that each of those meets tclsh.
fn evaluated_seeds() -> Vec<u64> {
    let range = std::env::var("TCL_EVALUATED_SEEDS").unwrap_or_else(|_| "0..2000".into());
    let range = program::seeds(&range);
    let compiled = COMPILED.iter().map(|it| it.0).filter(|seed| !range.contains(seed));
    compiled.chain(range.clone()).collect()
}

/// Prints each seed that has a fault, with its program, and fails if there is any.
fn report(outcomes: impl Iterator<Item = (u64, Option<String>)>) {
    let mut seeds = Vec::new();
    for (seed, fault) in outcomes.filter_map(|(seed, fault)| Some((seed, fault?))) {
        println!("#: seed {seed}\n{}\n#! {fault}\n", program(seed));
        seeds.push(seed);
    }
    assert!(seeds.is_empty(), "{} faults, at the seeds {seeds:?}", seeds.len());
}
