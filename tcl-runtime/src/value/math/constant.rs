//! Expressions that are nothing but small numbers and operators.
//!
//! `expr $a + $b`, without braces, makes a new one each time. Lowering it would cost far more than
//! working it out.

use tcl_syntax::tree::{Expr, Span};
use tcl_syntax::{number, parse};

use super::small::Number;
use crate::value::Value;

/// Longer text is not tried, which also bounds the recursion.
const LONGEST: usize = 64;

/// The value of such an expression. Anything else, an error included, gives `None`.
pub(crate) fn constant(text: &str) -> Option<Value> {
    let is_arithmetic = |byte: u8| matches!(byte, b' ' | b'%' | b'('..=b'9' | b'<'..=b'>' | b'e');
    if text.len() > LONGEST || !text.bytes().all(is_arithmetic) {
        return None;
    }
    fold(&parse::expr(text, Span::whole(text)).ok()?).map(Value::from)
}

fn fold(expr: &Expr) -> Option<Number> {
    match expr {
        Expr::Constant(text) => Value::from(number::parse(text)?).small_number(),
        Expr::Unary(op, operand) => fold(operand)?.unary(*op),
        Expr::Chain(first, rest) => {
            rest.iter().try_fold(fold(first)?, |left, (op, right)| left.binary(*op, fold(right)?))
        }
        _ => None,
    }
}
