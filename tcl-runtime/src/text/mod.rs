//! Matching and scanning strings.

pub(crate) mod cursor;
pub(crate) mod glob;
pub(crate) mod option;
#[cfg_attr(not(feature = "regex"), path = "regex/absent.rs")]
pub(crate) mod regex;
pub(crate) mod unicode;
