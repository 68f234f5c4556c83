//! What running code calls: generated Rust and the evaluator alike.
//!
//! The methods that are marked `#[inline]` end up in users' crates, so each is only the common case.
//! Everything else is a call into this crate.

mod calls;
pub mod closed;
pub mod control;
pub mod operators;
mod variables;

use tcl_syntax::lower::Site;
use tcl_syntax::tree::Span;

use crate::code::Code;
use crate::exception::{Exception, Outcome, Step};
use crate::frame::Frame;
use crate::value::Value;
use crate::variable::Slot;

/// One run of a piece of code in a frame.
pub struct Run<'r> {
    frame: &'r Frame<'r>,
    code: &'r Code,
    /// The slot of each of the code's variables.
    slots: &'r [&'r Slot],
}

/// An exception, with the site of the command that it came from.
pub type Raised = (Exception, usize);

impl<'r> Run<'r> {
    #[inline]
    pub(crate) fn new(frame: &'r Frame<'r>, code: &'r Code, slots: &'r [&'r Slot]) -> Run<'r> {
        Run { frame, code, slots }
    }

    /// One of the code's constants.
    #[inline]
    pub fn literal(&self, number: usize) -> Value {
        self.code.literals[number].clone()
    }

    /// Takes one step of the budget.
    #[inline]
    pub fn tick(&self) -> Outcome<()> {
        self.frame.vm().tick()
    }

    /// Whether a built-in that the code has inlined has been replaced.
    #[inline]
    pub fn is_stale(&self) -> bool {
        self.frame.namespace().replaced.get().overlaps(self.code.inlined)
    }

    /// Runs the text from the command at `site` up to `end`, in place of code that is stale.
    #[cold]
    pub fn resume(&self, site: usize, end: usize) -> Outcome {
        let Site { span, origin, .. } = self.code.sites[site];
        let rest = Span { start: span.start, end };
        self.frame.eval_part(&self.code.listing, rest, origin).map_err(Exception::logged)
    }

    /// Runs the whole unit in the evaluator, because it nests too deeply to be given to rustc.
    pub fn evaluate(&self) -> Outcome {
        self.code.native().map_or(Ok(Value::EMPTY), |native| self.frame.eval_unit(native, self.code))
    }

    /// Adds the command that failed to the stack trace, as an exception leaves the code or is caught.
    #[cold]
    pub fn log(&self, (exception, site): Raised) -> Exception {
        let Some(site) = self.code.sites.get(site) else { return exception };
        let listing = &self.code.listing;
        let log = |exception: Exception, Site { span, origin, .. }: &Site| {
            exception.with_command(|| {
                (Step::Command(listing.clone(), *span), listing.line(*origin, span.start))
            })
        };
        let (mut exception, mut within) = (log(exception, site), site.within);
        while let Some((kind, outer)) = within {
            let outer = &self.code.sites[outer];
            exception = log(exception.in_body(kind.name()), outer);
            within = outer.within;
        }
        exception
    }

    /// Raises a syntax error that was found while lowering.
    #[cold]
    pub fn invalid(&self, message: usize, code: usize) -> Outcome {
        Err(Exception::error(self.literal(message)).with_code_value(self.literal(code)))
    }
}

/// The site of an expression's own operators, which belong to the command that evaluates it.
pub const NO_SITE: usize = usize::MAX;
