//! `::tcl::mathop`: the operators of `expr` as commands, most of them with any number of operands.

use tcl_syntax::tree::{BinaryOp, UnaryOp};

use crate::command::Builtin;
use crate::exception::{Exception, Outcome};
use crate::math;
use crate::value::Value;

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("tcl::mathop::!", |args| unary(UnaryOp::Not, "boolean", args)),
    Builtin::pure("tcl::mathop::~", |args| unary(UnaryOp::BitNot, "integer", args)),
    Builtin::pure("tcl::mathop::+", |args| fold(BinaryOp::Add, 0, args)),
    Builtin::pure("tcl::mathop::*", |args| fold(BinaryOp::Mul, 1, args)),
    Builtin::pure("tcl::mathop::&", |args| fold(BinaryOp::BitAnd, -1, args)),
    Builtin::pure("tcl::mathop::|", |args| fold(BinaryOp::BitOr, 0, args)),
    Builtin::pure("tcl::mathop::^", |args| fold(BinaryOp::BitXor, 0, args)),
    Builtin::pure("tcl::mathop::**", power),
    Builtin::pure("tcl::mathop::-", |args| match args {
        [only] => math::unary(UnaryOp::Minus, only),
        _ => reduce(BinaryOp::Sub, args),
    }),
    Builtin::pure("tcl::mathop::/", |args| match args {
        [only] => math::binary(BinaryOp::Div, &1.0.into(), only),
        _ => reduce(BinaryOp::Div, args),
    }),
    Builtin::pure("tcl::mathop::%", |args| binary(BinaryOp::Rem, "integer integer", args)),
    Builtin::pure("tcl::mathop::<<", |args| binary(BinaryOp::Shl, "integer shift", args)),
    Builtin::pure("tcl::mathop::>>", |args| binary(BinaryOp::Shr, "integer shift", args)),
    Builtin::pure("tcl::mathop::!=", |args| binary(BinaryOp::Ne, "value value", args)),
    Builtin::pure("tcl::mathop::ne", |args| binary(BinaryOp::StrNe, "value value", args)),
    Builtin::pure("tcl::mathop::in", |args| binary(BinaryOp::In, "value list", args)),
    Builtin::pure("tcl::mathop::ni", |args| binary(BinaryOp::NotIn, "value list", args)),
    Builtin::pure("tcl::mathop::<", |args| chain(BinaryOp::Lt, args)),
    Builtin::pure("tcl::mathop::<=", |args| chain(BinaryOp::Le, args)),
    Builtin::pure("tcl::mathop::>", |args| chain(BinaryOp::Gt, args)),
    Builtin::pure("tcl::mathop::>=", |args| chain(BinaryOp::Ge, args)),
    Builtin::pure("tcl::mathop::==", |args| chain(BinaryOp::Eq, args)),
    Builtin::pure("tcl::mathop::eq", |args| chain(BinaryOp::StrEq, args)),
];

fn wrong_args(symbol: &str, usage: &str) -> Exception {
    Exception::usage(&[format!("::tcl::mathop::{symbol}").into()], usage)
}

fn unary(op: UnaryOp, usage: &str, args: &[Value]) -> Outcome {
    let [operand] = args else {
        return Err(wrong_args(op.symbol(), usage));
    };
    math::unary(op, operand)
}

fn binary(op: BinaryOp, usage: &str, args: &[Value]) -> Outcome {
    let [left, right] = args else {
        return Err(wrong_args(op.symbol(), usage));
    };
    math::binary(op, left, right)
}

/// Applies `op` from left to right. A lone operand meets the `identity`, which checks it.
fn fold(op: BinaryOp, identity: i64, args: &[Value]) -> Outcome {
    match args {
        [] => Ok(identity.into()),
        [only] => math::binary(op, only, &identity.into()),
        _ => reduce(op, args),
    }
}

fn reduce(op: BinaryOp, args: &[Value]) -> Outcome {
    let [first, rest @ ..] = args else {
        return Err(wrong_args(op.symbol(), "value ?value ...?"));
    };
    rest.iter().try_fold(first.clone(), |left, right| math::binary(op, &left, right))
}

/// `**` groups from the right.
fn power(args: &[Value]) -> Outcome {
    let [bases @ .., last] = args else {
        return Ok(1.into());
    };
    if bases.is_empty() {
        return fold(BinaryOp::Pow, 1, args);
    }
    bases.iter().try_rfold(last.clone(), |power, base| math::binary(BinaryOp::Pow, base, &power))
}

/// Whether `op` holds between each operand and the next.
fn chain(op: BinaryOp, args: &[Value]) -> Outcome {
    for pair in args.windows(2) {
        if !math::test(op, &pair[0], &pair[1])? {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}
