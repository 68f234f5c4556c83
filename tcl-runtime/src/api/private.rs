//! What generated code uses. None of it is stable: the macros pin this crate's exact version.

pub use tcl_syntax::lower::{
    Change, EachKind, Inlined, Kind, LinkKind, Matching, Opening, Quick, Splice, Usage as Use,
    Within,
};
pub use tcl_syntax::stack::is_low as stack_is_low;
pub use tcl_syntax::tree::{BinaryOp, UnaryOp};

pub use crate::api::generated::*;
pub use crate::api::object::generated::*;
pub use crate::engine::code::native::{Callee, Function, Literal, Native, Source};
pub use crate::engine::code::parsed_at_run_time;
pub use crate::engine::run::attempt::*;
pub use crate::engine::run::control::*;
pub use crate::engine::run::operators::*;
pub use crate::engine::run::sealed::{Looped, Room, Word};
pub use crate::engine::run::unshared::{Called, Lent, Unshared};
pub use crate::engine::run::{Bound, NO_SITE, Run, Step, first_slots};
pub use crate::engine::variable::Slot;
pub use crate::value::Value;
