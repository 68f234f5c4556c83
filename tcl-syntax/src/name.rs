//! The names of variables and commands: `array(key)` and `namespace::tail`.
//!
//! Any run of two or more colons separates namespaces.

/// Splits `array(key)`. Any other name is a scalar's or a whole array's.
#[inline]
pub fn split_element(name: &str) -> Option<(&str, &str)> {
    name.strip_suffix(')')?.split_once('(')
}

/// Whether the name has a namespace separator.
#[inline]
pub fn is_qualified(name: &str) -> bool {
    name.as_bytes().windows(2).any(|pair| pair == b"::")
}

/// Whether the name can be that of a local variable.
pub fn is_simple(name: &str) -> bool {
    !is_qualified(name) && split_element(name).is_none()
}

/// What follows the last separator.
pub fn tail(name: &str) -> &str {
    last_separator(name).map_or(name, |at| &name[at + 2..])
}

/// What precedes the last separator.
pub fn qualifiers(name: &str) -> &str {
    last_separator(name).map_or("", |at| name[..at].trim_end_matches(':'))
}

/// The namespaces that a path leads through, outermost first.
pub fn segments(path: &str) -> impl Iterator<Item = &str> {
    let mut rest = path;
    std::iter::from_fn(move || {
        while !rest.is_empty() {
            let at = rest.as_bytes().windows(2).position(|pair| pair == b"::");
            let (segment, after) = rest.split_at(at.unwrap_or(rest.len()));
            rest = after.trim_start_matches(':');
            if !segment.is_empty() {
                return Some(segment);
            }
        }
        None
    })
}

/// The path from the global namespace that `name` has in the namespace at the path `from`.
pub fn qualify(from: &str, name: &str) -> String {
    let from = if name.starts_with("::") { "" } else { from };
    segments(from).chain(segments(name)).collect::<Vec<_>>().join("::")
}

fn last_separator(name: &str) -> Option<usize> {
    let bytes = name.as_bytes();
    memchr::memrchr_iter(b':', bytes).find(|&at| at > 0 && bytes[at - 1] == b':').map(|at| at - 1)
}
