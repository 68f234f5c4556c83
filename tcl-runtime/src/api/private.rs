//! What generated code uses. None of it is stable: the macros pin this crate's exact version.

pub use tcl_syntax::lower::{
    Change, EachKind, Inlined, Kind, LinkKind, Local, Matching, Opening, Splice,
};
pub use tcl_syntax::tree::{BinaryOp, UnaryOp};

pub use crate::api::generated::*;
pub use crate::api::object::generated::*;
pub use crate::builtin::mathfunc::math_function;
pub use crate::engine::code::native::{Literal, Native, Source};
pub use crate::engine::code::parsed_at_run_time;
pub use crate::engine::run::closed::{Limits, Patience, Turns};
pub use crate::engine::run::control::*;
pub use crate::engine::run::operators::*;
pub use crate::engine::run::{Bound, NO_SITE, Run, Step};
pub use crate::engine::variable::Slot;
pub use crate::value::Value;
pub use crate::value::exception::Outcome;
pub use crate::value::math::small::Number;
