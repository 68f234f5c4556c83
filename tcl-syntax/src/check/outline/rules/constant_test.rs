//! A loop whose test is substituted before the loop starts, and so never changes.

use super::Builtin;
use crate::check::{Check, Finding};

pub(super) fn check(call: &Builtin) -> Option<Finding> {
    let test = match call.name {
        "while" => &call.args[0],
        "for" => &call.args[1],
        _ => return None,
    };
    let written = test.at.of(call.source);
    // A lone variable may hold an expression, and so may a text that is built with `\$` or `\[`.
    let is_call = written.starts_with('[') && test.list.is_none() && !written.contains('{');
    let is_comparison = written.contains(['<', '>', '=', '!']) && !written.contains('\\');
    (test.text.is_none() && (is_call || is_comparison)).then(|| {
        Finding::warning(Check::ConstantTest, test.at, "this test is worked out only once")
            .because(format!("without braces it is substituted before `{}` starts", call.name))
            .help(format!("write `{{{}}}`", written.trim_matches('"')))
    })
}
