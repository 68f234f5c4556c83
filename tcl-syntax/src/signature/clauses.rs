//! The clauses of `if` and `try`. Words are given by their number among the arguments.

/// A command's words are not its clauses.
pub struct Fault {
    /// tclsh's message.
    pub message: String,
    /// For `try`, the end of tclsh's `errorCode`. It is empty if the keyword is unknown.
    pub code: &'static [&'static str],
    /// The word at fault, which is past the last if the command ends too soon.
    pub at: usize,
}

/// The test and the body of each arm of an `if`, as far as any fault. The `else` has no test, and a
/// body that is missing is past the last word. `last` spells the command's last word.
pub fn conditional(
    count: usize,
    is: impl Fn(usize, &str) -> bool,
    last: impl FnOnce() -> String,
) -> (Vec<(Option<usize>, usize)>, Option<Fault>) {
    let is = |at: usize, keyword| at < count && is(at, keyword);
    let (mut arms, mut at) = (Vec::new(), 0);
    let problem = loop {
        if at == count {
            break format!("no expression after \"{}\" argument", last());
        }
        arms.push((Some(at), at + 1 + usize::from(is(at + 1, "then"))));
        at = arms[arms.len() - 1].1 + 1;
        if is(at, "elseif") {
            at += 1;
            continue;
        }
        let otherwise = at + usize::from(is(at, "else"));
        if otherwise + 1 < count {
            at += 2 * (otherwise - at);
            break "extra words after \"else\" clause in \"if\" command".to_owned();
        }
        arms.extend((at < count).then_some((None, otherwise)));
        if arms[arms.len() - 1].1 < count {
            return (arms, None);
        }
        at = count;
        break format!("no script following \"{}\" argument", last());
    };
    (arms, Some(Fault { message: format!("wrong # args: {problem}"), code: &[], at }))
}

/// The clauses of a `try`, as far as any fault.
#[derive(Default)]
pub struct Try {
    /// The keyword of each `on` or `trap`. Its condition, variables and script follow it.
    pub handlers: Vec<usize>,
    /// The script of `finally`.
    pub finally: Option<usize>,
    /// What is wrong with the rest. A keyword that is not literal is an unknown one.
    pub fault: Option<Fault>,
}

/// Reads the `count` arguments of a `try`, of which `text` spells the literal ones.
pub fn attempt<T: AsRef<str>>(count: usize, text: impl Fn(usize) -> Option<T>) -> Try {
    let mut clauses = Try::default();
    for at in (1..count).step_by(4) {
        let word = text(at);
        let word = word.as_ref().map_or("", AsRef::as_ref);
        let is = |keyword: &str| !word.is_empty() && keyword.starts_with(word);
        let usage = |keyword, words| {
            format!("wrong # args to {keyword} clause: must be \"... {keyword} {words}\"")
        };
        let (message, code): (_, &[_]) = match count - at {
            2 if is("finally") => return Try { finally: Some(at + 1), ..clauses },
            4.. if is("on") || is("trap") => {
                clauses.handlers.push(at);
                continue;
            }
            1 if is("finally") => (usage("finally", "script"), &["FINALLY", "ARGUMENT"]),
            _ if is("finally") => {
                ("finally clause must be last".into(), &["FINALLY", "NONTERMINAL"])
            }
            _ if is("on") => (usage("on", "code variableList script"), &["ON", "ARGUMENT"]),
            _ if is("trap") => {
                (usage("trap", "pattern variableList script"), &["TRAP", "ARGUMENT"])
            }
            _ => (format!("bad handler type \"{word}\": must be finally, on, or trap"), &[]),
        };
        return Try { fault: Some(Fault { message, code, at }), ..clauses };
    }
    clauses
}
