//! Finds the common faults of a literal regular expression: brackets, quantifiers and escapes.
//!
//! It reads only the usual syntax, and gives up on a pattern that chooses another.

/// What is wrong in tclsh's words, and a remedy.
type Fault = (&'static str, &'static str);

const ESCAPE: Fault = (
    "invalid escape \\ sequence",
    "see the escapes in `re_syntax`; a plain letter needs no backslash",
);
const PARENTHESES: Fault = (
    "parentheses () not balanced",
    "close the group, or put a backslash before a literal parenthesis",
);
const BRACKETS: Fault =
    ("brackets [] not balanced", "close the set, or write `\\[` for a literal bracket");
const NO_OPERAND: &str = "quantifier operand invalid";

pub(super) fn fault(pattern: &str) -> Option<Fault> {
    let mut rest = pattern;
    if let Some(options) = rest.strip_prefix("(?").filter(|it| it.starts_with(char::is_alphabetic))
    {
        rest = options
            .trim_start_matches(['c', 'i', 'm', 'n', 'p', 's', 't', 'w'])
            .strip_prefix(')')?;
    }
    let (mut depth, mut has_operand) = (0usize, false);
    while let Some(letter) = rest.chars().next().filter(|_| !pattern.starts_with("***")) {
        rest = &rest[letter.len_utf8()..];
        let is_bound = letter == '{' && rest.starts_with(|it: char| it.is_ascii_digit());
        has_operand = match letter {
            '(' if rest.starts_with("?<") => {
                return Some((
                    NO_OPERAND,
                    "Tcl has no lookbehind and no named groups: match that text too, and capture the rest",
                ));
            }
            '(' if rest.starts_with("?#") => return None,
            '(' => {
                rest =
                    ["?:", "?=", "?!"].iter().find_map(|it| rest.strip_prefix(it)).unwrap_or(rest);
                depth += 1;
                false
            }
            ')' if depth == 0 => return Some(PARENTHESES),
            ')' => {
                depth -= 1;
                true
            }
            _ if is_bound || matches!(letter, '*' | '+' | '?') => {
                if !has_operand {
                    return Some((NO_OPERAND, "put a backslash before it; `.*` matches any text"));
                }
                rest = if is_bound { rest.split_once('}')?.1 } else { rest };
                rest = rest.strip_prefix('?').unwrap_or(rest);
                false
            }
            '[' => match after_set(rest) {
                Ok(after) => {
                    rest = after;
                    true
                }
                Err(fault) => return Some(fault),
            },
            '\\' => match rest.chars().next() {
                Some(escaped)
                    if !escaped.is_ascii_alphabetic()
                        || "aAbBdDefmMnrsStuUvwWxyYZ".contains(escaped) =>
                {
                    rest = &rest[escaped.len_utf8()..];
                    true
                }
                Some('c') => return None,
                _ => return Some(ESCAPE),
            },
            _ => !matches!(letter, '|' | '^' | '$'),
        };
    }
    (depth > 0).then_some(PARENTHESES)
}

/// What follows the set whose `[` has been read.
fn after_set(set: &str) -> Result<&str, Fault> {
    let set = set.strip_prefix('^').unwrap_or(set);
    let mut rest = set.strip_prefix(']').unwrap_or(set);
    loop {
        let at = rest.find(['[', ']', '\\']).ok_or(BRACKETS)?;
        let (mark, after) = (rest.as_bytes()[at], &rest[at + 1..]);
        rest = match (mark, after.chars().next()) {
            (b']', _) => return Ok(after),
            (b'\\', Some('D' | 'S' | 'W')) => {
                return Err((ESCAPE.0, "in a set, negate the whole: `[^\\w]`"));
            }
            (b'\\', Some(escaped)) => &after[escaped.len_utf8()..],
            (b'[', Some(kind @ (':' | '.' | '='))) => {
                after[1..].split_once(&format!("{kind}]")).ok_or(BRACKETS)?.1
            }
            _ => after,
        };
    }
}
