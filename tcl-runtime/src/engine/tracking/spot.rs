//! The text of a command in progress, in a form that outlives its frame.

use std::rc::Rc;

use tcl_syntax::lower::Site;
use tcl_syntax::tree::Span;

use super::Definition;
use crate::engine::Frame;
use crate::engine::code::Code;
use crate::engine::frame::Running;
use crate::value::Value;
use crate::value::exception::{Listing, SourceText};

/// The text of a command in progress.
#[derive(Clone)]
pub(super) enum Spot {
    /// It stands in code.
    Code { listing: Listing, site: Site, within: Within },
    /// It is a whole script, which is also a list.
    Words(Value),
}

#[derive(Clone)]
pub(super) enum Within {
    Script,
    Lambda,
    Body(Rc<Definition>),
}

impl Spot {
    /// The command that a frame has called, if any, and then the inlined commands around it that
    /// tclsh would have called.
    pub(super) fn of<'f>(frame: &'f Frame) -> impl Iterator<Item = Spot> + 'f {
        let (code, words) = match frame.running() {
            Running::Nothing => (None, None),
            Running::Words(words) => (None, Some(words)),
            Running::Script(code) | Running::Body(code) => (Some(code), None),
        };
        let words = words.map(|words| match (words.pure_list(), words.existing_text()) {
            (None, None) => Spot::Words(Value::never_short(&words.text())),
            _ => Spot::Words(words.clone()),
        });
        let in_code = move |(code, site): (&Code, &Site)| {
            let within = match frame.running() {
                Running::Body(_) => Definition::of(code).map_or(Within::Lambda, Within::Body),
                _ => Within::Script,
            };
            Spot::Code { listing: code.listing.clone(), site: *site, within }
        };
        let sites = Spot::sites(code, frame.site());
        words.into_iter().chain(sites.map(in_code))
    }

    fn sites(code: Option<&Code>, first: usize) -> impl Iterator<Item = (&Code, &Site)> {
        let at = move |number: usize| Some((code?, code?.sites.get(number)?));
        std::iter::successors(at(first), move |(_, site)| at(site.within?.1))
    }

    /// How many [`Spot::of`] would give.
    pub(super) fn count(frame: &Frame) -> usize {
        match frame.running() {
            Running::Nothing => 0,
            Running::Words(_) => 1,
            Running::Script(code) | Running::Body(code) => {
                Spot::sites(Some(code), frame.site()).count()
            }
        }
    }

    pub(super) fn is_in_body(&self) -> bool {
        matches!(self, Spot::Code { within: Within::Lambda | Within::Body(_), site, .. } if site.within.is_none())
    }

    pub(super) fn command(&self) -> Value {
        match self {
            Spot::Code { listing, site, .. } => listing.quote(site.span).into(),
            Spot::Words(words) => words.clone(),
        }
    }

    /// Its line in its own script.
    pub(super) fn line(&self) -> i32 {
        match self {
            Spot::Code { listing, site, .. } => listing.line(site.origin, site.span.start),
            Spot::Words(_) => 1,
        }
    }

    /// The script that it is a part of, and which part. A list that was never text has none.
    pub(super) fn source(&self) -> Option<(&str, Span)> {
        match self {
            Spot::Code { listing, site, .. } => Some((listing.text(), site.span)),
            Spot::Words(words) => words.existing_text().map(|text| (text, Span::whole(text))),
        }
    }

    pub(super) fn length(&self) -> usize {
        self.source().map_or(0, |(_, span)| span.end - span.start)
    }

    pub(super) fn ends_with_word(&self, text: &str) -> bool {
        let command = self.source().map_or("", |(source, span)| span.of(source));
        command
            .strip_suffix('}')
            .and_then(|it| it.strip_suffix(text))
            .is_some_and(|it| it.ends_with('{'))
    }

    pub(super) fn definition(&self) -> Option<&Definition> {
        match self {
            Spot::Code { within: Within::Body(definition), .. } => Some(definition),
            _ => None,
        }
    }

    pub(super) fn generation(&self) -> u32 {
        self.definition().map_or(0, |definition| definition.generation())
    }

    pub(super) fn may_know_file(&self) -> bool {
        let Spot::Code { listing, .. } = self else { return false };
        !matches!(listing.source, SourceText::Evaluated(_))
            || self.definition().is_some_and(|it| it.may_know_file())
    }
}
