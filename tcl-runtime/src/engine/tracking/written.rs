//! How the call of a built-in was written.
//!
//! tclsh makes bytecode of some commands where their words are literal, and in a few rare cases that
//! bytecode does not do what the command does. A built-in that meets such a case asks here.

use tcl_syntax::lower::Site;
use tcl_syntax::parse;
use tcl_syntax::tree::{Span, Word};

use crate::engine::Frame;
use crate::engine::frame::Running;
use crate::limit::work;
use crate::value::exception::{Culprit, Listing};
use crate::value::{Exception, Value};

/// The call of a built-in, as it stands in the source.
pub(crate) struct Written<'w> {
    frame: &'w Frame<'w>,
    listing: &'w Listing,
    site: &'w Site,
    /// The text of each argument that is literal.
    spans: Vec<Option<Span>>,
}

impl Frame<'_> {
    fn calling_site(&self) -> Option<(&Listing, &Site)> {
        let (Running::Body(code) | Running::Script(code)) = self.running() else { return None };
        Some((&code.listing, code.sites.get(self.site())?))
    }

    /// How the command in progress was written, if it has a literal name and ends with `args`.
    pub(crate) fn written<'w>(&'w self, args: &[Value]) -> Option<Written<'w>> {
        let (listing, site) = self.calling_site()?;
        work::charge(site.span.end - site.span.start);
        let script = parse::script(listing.text(), site.span);
        let words = &script.commands.first()?.words;
        let (name, rest) = words.split_at(words.len().checked_sub(args.len())?);
        let agrees = |(word, arg): (&Word, &Value)| {
            !word.expand && word.literal().is_none_or(|text| arg == text)
        };
        let is_named = !name.is_empty() && name.iter().all(|word| word.literal().is_some());
        (is_named && rest.iter().zip(args).all(agrees)).then(|| Written {
            frame: self,
            listing,
            site,
            spans: rest.iter().map(|word| word.content(listing.text())).collect(),
        })
    }

    /// Whether the command in progress stands in the body of a proc, with literal arguments at the
    /// places that `must_be_literal`.
    pub(crate) fn is_written_in_body(
        &self,
        args: &[Value],
        must_be_literal: impl Fn(usize) -> bool,
    ) -> bool {
        self.written(args).is_some_and(|it| it.is_in_body() && it.has_literals(must_be_literal))
    }
}

impl Written<'_> {
    /// Whether it stands in the body of a proc, rather than in a script that the proc runs.
    pub(crate) fn is_in_body(&self) -> bool {
        matches!(self.frame.running(), Running::Body(_))
    }

    /// Whether the arguments at the places that `must_be_literal` are.
    pub(crate) fn has_literals(&self, must_be_literal: impl Fn(usize) -> bool) -> bool {
        self.spans.iter().enumerate().all(|(at, span)| span.is_some() || !must_be_literal(at))
    }

    /// Gives an error from `script`, which is in or from the argument `at`, the trace that bytecode
    /// would. That runs a literal script as a part of its own code.
    pub(crate) fn blame(&self, error: Exception, at: usize, script: &Value) -> Exception {
        let Written { frame, listing, site, spans } = self;
        let Some(span) = spans[at] else {
            let line = listing.line(site.origin, site.span.start);
            let command = || (Culprit::Command((*listing).clone(), site.span), line);
            return frame.log_command(error, command).logged();
        };
        let word = listing.quote(span);
        let before = word[..word.find(&*script.text()).unwrap_or(0)].matches('\n').count();
        let first = listing.line(site.origin, span.start);
        let line = i64::from(first) + before as i64 + i64::from(error.line()) - 1;
        error.at_line(i32::try_from(line).unwrap_or(i32::MAX)).logged()
    }
}
