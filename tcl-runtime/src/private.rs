//! What generated code uses. None of it is stable: the macros pin this crate's exact version.

pub use tcl_syntax::lower::{
    Change, EachKind, Inlined, Kind, LinkKind, Local, Matching, Opening, Splice,
};
pub use tcl_syntax::tree::{BinaryOp, UnaryOp};

pub use crate::code::native::{Literal, Native, Source};
pub use crate::code::parsed_at_run_time;
pub use crate::embed::generated::{Argument, Library, Usage, included, refused, script};
pub use crate::exception::Outcome;
pub use crate::math::small::Number;
pub use crate::run::closed::{Limits, Patience, Turns, math_function};
pub use crate::run::control::*;
pub use crate::run::operators::*;
pub use crate::run::{Bound, NO_SITE, Run, Step};
pub use crate::value::Value;
pub use crate::variable::Slot;
