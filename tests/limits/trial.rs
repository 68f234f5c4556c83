//! Runs one script in every way, and checks how it ends.

use std::thread;

use tcl_runtime::{ErrorKind, Interp, Result, Script, Value};

pub struct Trial<'t> {
    text: &'t str,
    compiled: Option<fn() -> Script>,
    prepare: fn(&mut Interp),
    /// A script to run afterwards, and what it must give.
    sequel: (&'t str, &'t str),
}

impl<'t> Trial<'t> {
    pub fn new(text: &'t str, compiled: fn() -> Script) -> Trial<'t> {
        Trial { compiled: Some(compiled), ..Trial::evaluated(text) }
    }

    /// For text that is made at run time, or that only calls a built-in.
    pub fn evaluated(text: &'t str) -> Trial<'t> {
        Trial { text, compiled: None, prepare: |_| {}, sequel: ("", "") }
    }

    /// Sets up each interpreter before the script runs.
    pub fn after(self, prepare: fn(&mut Interp)) -> Trial<'t> {
        Trial { prepare, ..self }
    }

    /// Once the script has ended, another must give `expected`.
    pub fn then(self, script: &'t str, expected: &'t str) -> Trial<'t> {
        Trial { sequel: (script, expected), ..self }
    }

    pub fn gives(self, expected: &str) {
        self.ends(|outcome| outcome.as_ref().is_ok_and(|value| *value == expected));
    }

    /// The script must fail with a message that holds `phrase`.
    pub fn fails(self, phrase: &str) {
        self.ends(|outcome| outcome.as_ref().is_err_and(|it| it.to_string().contains(phrase)));
    }

    pub fn stops(self, kind: ErrorKind) {
        self.ends(|outcome| outcome.as_ref().is_err_and(|error| error.kind() == kind));
    }

    pub fn ends(self, is_right: impl Fn(&Result<Value>) -> bool + Sync) {
        let run = |way: &str, run: &dyn Fn(&mut Interp) -> Result<Value>| {
            let mut interp = Interp::new();
            (self.prepare)(&mut interp);
            let outcome = run(&mut interp);
            assert!(is_right(&outcome), "{way}: {:.400}\ngave {}", self.text, describe(&outcome));
            assert_works(&mut interp, self.text);
            let sequel = describe(&interp.eval(self.sequel.0));
            assert_eq!(sequel, format!("ok {}", self.sequel.1), "{way}: {:.400}", self.text);
        };
        on_small_stack(|| {
            run("evaluated", &|interp| interp.eval(self.text));
            if let Some(compiled) = self.compiled {
                run("compiled", &|interp| interp.run(compiled()));
            }
        });
    }
}

pub fn on_small_stack(work: impl FnOnce() + Send) {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(2 << 20);
        let thread = builder.spawn_scoped(scope, work).expect("a thread starts");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    });
}

fn describe(outcome: &Result<Value>) -> String {
    match outcome {
        Ok(value) => format!("ok {:.400}", value.to_string()),
        Err(error) => format!("{:?} {error:.400}", error.kind()),
    }
}

/// With so low a depth limit, one frame or call that was left behind would show.
fn assert_works(interp: &mut Interp, script: &str) {
    interp.set_step_budget(None);
    interp.set_time_budget(None);
    interp.set_depth_limit(2);
    let outcome = interp.eval("apply {{} { info level }}");
    assert_eq!(describe(&outcome), "ok 1", "after {script:.400}");
}
