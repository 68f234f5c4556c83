//! An option or a keyword that a built-in does not have.

use super::super::usage::remedy;
use super::{Arg, Builtin};
use crate::check::{Check, Finding, spelling};
use crate::{list, number, signature};

/// The options of a command in the order of tclsh's message, and how many words must follow them.
/// One that ends in `=` takes a value.
fn options(command: &str) -> Option<(&'static str, usize)> {
    Some(match command {
        "exec" => ("-ignorestderr -keepnewline --", 0),
        "file copy" | "file delete" | "file rename" => ("-force --", 0),
        "glob" => ("-directory= -join -nocomplain -path= -tails -types= --", 0),
        "lsearch" => (
            "-all -ascii -bisect -decreasing -dictionary -exact -glob -increasing -index= -inline \
             -integer -nocase -not -real -regexp -sorted -start= -subindices",
            2,
        ),
        "lsort" => (
            "-ascii -command= -decreasing -dictionary -increasing -index= -indices -integer \
             -nocase -real -stride= -unique",
            1,
        ),
        "regexp" => (
            "-all -about -indices -inline -expanded -line -linestop -lineanchor -nocase -start= --",
            0,
        ),
        "regsub" => ("-all -nocase -expanded -line -linestop -lineanchor -start= --", 0),
        "string compare" | "string equal" => ("-nocase -length=", 2),
        "string is" => ("-strict -failindex=", 1),
        "string map" | "string match" => ("-nocase", 2),
        "subst" => ("-nobackslashes -nocommands -novariables", 1),
        "switch" => ("-exact -glob -indexvar= -matchvar= -nocase -regexp --", 2),
        "clock format" => ("-format= -gmt= -locale= -timezone=", 0),
        "clock scan" => ("-base= -format= -gmt= -locale= -timezone=", 0),
        "fcopy" | "chan copy" => ("-size= -command=", 0),
        _ => return None,
    })
}

pub(super) fn check(call: &Builtin) -> Option<Finding> {
    let keyword = |arg: &Arg, noun, choices| choose(arg, arg.text?, noun, choices, true).err();
    let fault = match (call.name, call.args) {
        ("array names", [_, mode, _]) => keyword(mode, "option", "-exact -glob -regexp"),
        ("seek" | "chan seek", [_, _, origin]) => keyword(origin, "origin", "start current end"),
        ("close" | "chan close", [_, side]) => keyword(side, "direction", "read write"),
        ("fileevent" | "chan event", [_, event, ..]) => {
            keyword(event, "event name", "readable writable")
        }
        ("dict filter", [_, kind, ..]) => keyword(kind, "filterType", "key script value"),
        ("update", [option]) => keyword(option, "option", "idletasks"),
        ("trace add variable" | "trace remove variable", [_, all, _]) => {
            operations(all, "array read unset write")
        }
        ("trace add command" | "trace remove command", [_, all, _]) => {
            operations(all, "delete rename")
        }
        ("trace add execution" | "trace remove execution", [_, all, _]) => {
            operations(all, "enter leave enterstep leavestep")
        }
        ("trace variable" | "trace vdelete", [_, all, _]) => old_operations(all),
        ("string is", [class, ..]) if class.ends.0.starts_with('-') => None,
        ("open", [_, mode, ..]) => access_mode(mode),
        ("return", [option, code, ..]) if option.text == Some("-code") => completion_code(code),
        _ => operands(call).err(),
    };
    fault.map(|finding| *finding)
}

/// The words after the options, if it is certain where those end.
pub(super) fn operands<'a>(call: &Builtin<'a>) -> Result<Option<&'a [Arg<'a>]>, Box<Finding>> {
    let Some((choices, reserved)) = options(call.name) else { return Ok(None) };
    let mut rest = match call.name {
        "string is" | "clock format" | "clock scan" => call.args.get(1..).unwrap_or_default(),
        "fcopy" | "chan copy" => &call.args[2..],
        _ => call.args,
    };
    // These go on to their operands at the first word without a dash. Only the last two take prefixes.
    let is_open_ended = choices.ends_with("--");
    let abbreviates = !is_open_ended || matches!(call.name, "glob" | "switch");
    while rest.len() > reserved {
        let Some(word) = rest[0].text else { return Ok(None) };
        if is_open_ended && !word.starts_with('-') {
            break;
        }
        // `regexp` alone still takes this old spelling.
        let abbreviates = abbreviates || call.name == "regexp" && "-nocase".starts_with(word);
        let option = choose(&rest[0], word, "option", choices, abbreviates)?;
        rest = rest.get(1 + usize::from(option.ends_with('='))..).unwrap_or_default();
        if option == "--" {
            break;
        }
    }
    Ok(Some(rest))
}

/// The one of `choices` that `word`, which stands in `arg`, is or abbreviates.
fn choose<'c>(
    arg: &Arg,
    word: &str,
    noun: &str,
    choices: &'c str,
    abbreviates: bool,
) -> Result<&'c str, Box<Finding>> {
    let all = choices.split_whitespace();
    let near: Vec<_> = all.clone().filter(|it| abbreviates && it.starts_with(word)).collect();
    match (all.clone().find(|it| it.trim_end_matches('=') == word), &near[..]) {
        (Some(choice), _) | (_, &[choice]) => return Ok(choice),
        _ => {}
    }
    let names: Vec<_> = all.map(|choice| choice.trim_end_matches('=')).collect();
    let problem = if near.is_empty() { "bad" } else { "ambiguous" };
    let listed = if names.len() > 2 { signature::choices(&names) } else { names.join(" or ") };
    let help = match word.strip_prefix('-').and_then(number::parse) {
        None if names.last() == Some(&"--")
            && spelling::nearest(word, names.iter().copied()).is_none() =>
        {
            "use one of those listed, or put `--` before a word that is no option".to_owned()
        }
        Some(_) if names.last() == Some(&"--") => {
            "put `--` before a word that is no option".to_owned()
        }
        _ => remedy(word, names.iter().copied()),
    };
    Err(Box::new(refused(arg, format!("{problem} {noun} \"{word}\": must be {listed}")).help(help)))
}

fn refused(arg: &Arg, message: String) -> Finding {
    Finding::likely(Check::BadOption, arg.at, message)
        .because("the command does not take this word in Tcl 8.6")
}

fn operations(arg: &Arg, choices: &str) -> Option<Box<Finding>> {
    let words = list::split(arg.text?).ok()?;
    words.iter().find_map(|word| choose(arg, word, "operation", choices, false).err())
}

fn old_operations(arg: &Arg) -> Option<Box<Finding>> {
    let text =
        arg.text.filter(|text| text.is_empty() || text.contains(|it| !"rwua".contains(it)))?;
    let message = format!("bad operations \"{text}\": should be one or more of rwua");
    Some(Box::new(refused(arg, message).help("use `trace add variable`, which takes whole words")))
}

fn access_mode(arg: &Arg) -> Option<Box<Finding>> {
    let mode = arg.text.filter(|mode| mode.starts_with(char::is_lowercase))?;
    let flags = mode.strip_prefix(['r', 'w', 'a']);
    let finding = refused(arg, format!("illegal access mode \"{mode}\""))
        .help("write `r`, `w` or `a`, with `+` to both read and write and `b` for binary");
    (!matches!(flags, Some("" | "+" | "b" | "+b" | "b+"))).then(|| Box::new(finding))
}

fn completion_code(arg: &Arg) -> Option<Box<Finding>> {
    let names = ["ok", "error", "return", "break", "continue"];
    let code = arg.text.filter(|code| !names.contains(code) && number::parse(code).is_none())?;
    let message =
        format!("bad completion code \"{code}\": must be {}, or an integer", names.join(", "));
    Some(Box::new(refused(arg, message).help(remedy(code, names.into_iter()))))
}
