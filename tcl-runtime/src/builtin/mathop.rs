//! `::tcl::mathop`: the operators of `expr` as commands, most of them with any number of operands.

use tcl_syntax::tree::{BinaryOp, UnaryOp};

use crate::engine::command::Builtin;
use crate::value::{Outcome, Value, math};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("tcl::mathop::!", |args| math::unary(UnaryOp::Not, &args[0])),
    Builtin::pure("tcl::mathop::~", |args| math::unary(UnaryOp::BitNot, &args[0])),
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
    Builtin::pure("tcl::mathop::%", |args| reduce(BinaryOp::Rem, args)),
    Builtin::pure("tcl::mathop::<<", |args| reduce(BinaryOp::Shl, args)),
    Builtin::pure("tcl::mathop::>>", |args| reduce(BinaryOp::Shr, args)),
    Builtin::pure("tcl::mathop::!=", |args| reduce(BinaryOp::Ne, args)),
    Builtin::pure("tcl::mathop::ne", |args| reduce(BinaryOp::StrNe, args)),
    Builtin::pure("tcl::mathop::in", |args| reduce(BinaryOp::In, args)),
    Builtin::pure("tcl::mathop::ni", |args| reduce(BinaryOp::NotIn, args)),
    Builtin::pure("tcl::mathop::<", |args| chain(BinaryOp::Lt, args)),
    Builtin::pure("tcl::mathop::<=", |args| chain(BinaryOp::Le, args)),
    Builtin::pure("tcl::mathop::>", |args| chain(BinaryOp::Gt, args)),
    Builtin::pure("tcl::mathop::>=", |args| chain(BinaryOp::Ge, args)),
    Builtin::pure("tcl::mathop::==", |args| chain(BinaryOp::Eq, args)),
    Builtin::pure("tcl::mathop::eq", |args| chain(BinaryOp::StrEq, args)),
];

/// Applies `op` from left to right. A lone operand meets the `identity`, which checks it.
fn fold(op: BinaryOp, identity: i64, args: &[Value]) -> Outcome {
    match args {
        [] => Ok(identity.into()),
        [only] => math::binary(op, only, &identity.into()),
        _ => reduce(op, args),
    }
}

fn reduce(op: BinaryOp, args: &[Value]) -> Outcome {
    args[1..].iter().try_fold(args[0].clone(), |left, right| math::binary(op, &left, right))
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
