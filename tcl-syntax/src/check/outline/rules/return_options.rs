//! Words of `return` that it takes for options, and so leaves out of the result.

use super::super::word::extent;
use super::Builtin;
use crate::check::{Check, Finding};
use crate::signature;

pub(super) fn check(call: &Builtin) -> Option<Finding> {
    let mut pairs = call.args.chunks_exact(2).filter(|_| call.name == "return");
    let (pair, key) =
        pairs.find_map(|pair| Some((pair, pair[0].text.filter(|key| !key.starts_with('-'))?)))?;
    let words = extent(call.args).of(call.source);
    let help = match key {
        _ if key.starts_with('#') => "write `;#` to start a comment after a command".to_owned(),
        "code" => "write `-code`".to_owned(),
        "error" | "break" | "continue" => format!("write `return -code {key}`"),
        _ if signature::find(key).is_some() && !words.contains('\n') => {
            format!("write `return [{words}]`")
        }
        _ => {
            "give one value: put a command in brackets, or several words in quotes or `[list ...]`"
                .to_owned()
        }
    };
    let message = format!("\"{key}\" is taken for an option of `return`");
    let finding = Finding::warning(Check::ReturnOptions, pair[0].at, message)
        .because("`return` reads its words in pairs, and only a last odd one is the result");
    Some(finding.help(help))
}
