//! Running a value as a script or an expression.
//!
//! The value keeps the code that it was turned into. A literal block from a macro starts out with
//! its native code in the same place, so `uplevel $body` runs Rust.

use std::cell::RefCell;
use std::rc::Rc;

use tcl_syntax::lower::{self, Inlined, Kind};
use tcl_syntax::tree::SyntaxError;

use super::Code;
use super::native::Native;
use crate::engine::Frame;
use crate::engine::frame::Running;
use crate::value::exception::{Listing, SourceText};
use crate::value::{Exception, Outcome, Value, exception, list, math, size};

/// What a value has been run as.
#[derive(Default)]
struct Cache {
    native: Option<&'static Native>,
    script: RefCell<Option<Rc<Code>>>,
    expression: RefCell<Option<Rc<Code>>>,
}

/// Gives a new value the compiled form of its text.
pub(super) fn attach(value: &Value, native: &'static Native) {
    value.cached(|| Cache { native: Some(native), ..Cache::default() });
}

impl Value {
    /// The compiled form that the macro gave this value.
    pub(crate) fn native(&self) -> Option<&'static Native> {
        self.peek_cached::<Cache>()?.native
    }
}

impl Listing {
    /// The listing of a value's whole text.
    pub(crate) fn of(value: &Value) -> Outcome<Listing> {
        if let Some(listing) = value.peek_cached::<Listing>() {
            return Ok(listing.clone());
        }
        Ok(Listing { source: SourceText::Evaluated(Rc::from(&*value.try_text()?)), braced: false })
    }
}

impl Cache {
    #[inline]
    fn entry(&self, kind: Kind) -> &RefCell<Option<Rc<Code>>> {
        if kind == Kind::Script { &self.script } else { &self.expression }
    }

    /// The code that it holds, unless that inlines something that has been replaced.
    #[inline]
    fn current(&self, kind: Kind, replaced: Inlined) -> Option<Rc<Code>> {
        self.entry(kind).borrow().clone().filter(|code| code.suits(replaced))
    }
}

impl Frame<'_> {
    /// Runs a script here.
    pub(crate) fn eval(&self, script: &Value) -> Outcome {
        self.eval_at(self, script)
    }

    /// Runs a script at a level, on behalf of this frame's command.
    #[inline(always)]
    pub(crate) fn eval_at(&self, level: &Frame, script: &Value) -> Outcome {
        match level.cached_code(script, Kind::Script) {
            Some(code) => code.run_in(&self.view(level, Running::Script(&code))),
            None => self.eval_other(level, script),
        }
    }

    #[inline(never)]
    fn eval_other(&self, level: &Frame, script: &Value) -> Outcome {
        match script.pure_list() {
            // This is how a control structure tests its caller's condition.
            Some(words @ [name, condition]) if level.is_plain_expr(name) => {
                let (frame, _leave) =
                    (self.view(level, Running::Words(script)), self.vm().descend());
                size::checked(frame.expr(condition)).map_err(|error| frame.log_words(error, words))
            }
            // A value that was built as a list is one command, whose words need no parsing.
            Some(words) => self.view(level, Running::Words(script)).eval_words(words),
            None if script.is_empty() => Ok(Value::EMPTY),
            None if std::ptr::addr_eq(self, level) => self.eval_anew(script),
            None => self.view(level, Running::Nothing).eval_anew(script),
        }
    }

    /// Whether a name means the built-in `expr`, and its call need not be counted or watched.
    #[inline(always)]
    fn is_plain_expr(&self, name: &Value) -> bool {
        *name == "expr"
            && !self.namespace().replaced.get().overlaps(Inlined::EXPR)
            && self.vm().allows_quick_call()
    }

    /// Runs the script that `concat` makes of these words.
    #[inline(always)]
    pub(crate) fn eval_joined(&self, words: &[Value]) -> Outcome {
        match words {
            [script] => self.eval(script),
            _ => self.eval(&list::concat(words)?),
        }
    }

    #[inline(never)]
    fn eval_anew(&self, script: &Value) -> Outcome {
        if script.native().is_none()
            && script.peek_cached::<Listing>().is_none()
            && lower::is_plain_call(&script.try_text()?)
            && let Ok(words @ [_, ..]) = script.list()
        {
            super::count_parse();
            let step = || (exception::Culprit::Words(script.clone()), 1);
            let frame = self.view(self, Running::Words(script));
            return frame.invoke(words).map_err(|exception| self.log_command(exception, step));
        }
        self.prepare(script, Kind::Script)?.visit(self)
    }

    /// Evaluates an expression here.
    pub(crate) fn expr(&self, expression: &Value) -> Outcome {
        match self.cached_code(expression, Kind::Expression) {
            Some(code) => code.run_in(&self.view(self, Running::Script(&code))),
            None if expression.small_int().is_some() => Ok(expression.clone()),
            None => self.expr_anew(expression),
        }
    }

    #[inline(never)]
    fn expr_anew(&self, expression: &Value) -> Outcome {
        if expression.native().is_none()
            && let Some(result) = math::constant(&expression.try_text()?)
        {
            super::count_parse();
            return Ok(result);
        }
        self.prepare(expression, Kind::Expression)?.visit(self)
    }

    /// Whether an expression is true here.
    pub(crate) fn condition(&self, expression: &Value) -> Outcome<bool> {
        math::condition(&self.expr(expression)?)
    }

    #[inline(always)]
    fn cached_code(&self, value: &Value, kind: Kind) -> Option<Rc<Code>> {
        value.peek_cached::<Cache>()?.current(kind, self.namespace().replaced.get())
    }

    #[inline(never)]
    fn prepare(&self, value: &Value, kind: Kind) -> Outcome<Rc<Code>> {
        let cache = value.cached(Cache::default);
        let replaced = self.namespace().replaced.get();
        if let Some(code) = cache.current(kind, replaced) {
            return Ok(code);
        }
        let code = match cache.native {
            Some(native) if native.kind == kind && !native.inlined.overlaps(replaced) => {
                native.link(self.vm().hooks)
            }
            _ => Code::lower(self.vm().hooks, Listing::of(value)?, None, replaced, |request| {
                match kind {
                    Kind::Script => Ok(lower::script(request)),
                    _ => lower::expression(request).map_err(|error| bad_expression(value, &error)),
                }
            })?,
        };
        let code = Rc::new(code);
        cache.entry(kind).replace(Some(Rc::clone(&code)));
        Ok(code)
    }
}

fn bad_expression(expression: &Value, error: &SyntaxError) -> Exception {
    let text = expression.text();
    let quoted =
        if text.len() < 25 { (*text).into() } else { crate::value::exception::abridge(&text, 22) };
    Exception::from(error).with_context(format!("(parsing expression \"{quoted}\")"))
}
