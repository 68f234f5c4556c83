//! Counts the fields of a literal format.

/// tclsh's message and a remedy, if `format` cannot be used with `count` values.
pub(super) fn fault(format: &str, count: usize) -> Option<(String, &'static str)> {
    const PERCENT: &str = "give each field a value, and write `%%` for a percent sign";
    let (mut rest, mut wanted) = (format, 0);
    while let Some((_, field)) = rest.split_once('%') {
        if let Some(after) = field.strip_prefix('%') {
            rest = after;
            continue;
        }
        let after =
            field.trim_start_matches(|it: char| it.is_ascii_digit() || "-+ #.*$hl".contains(it));
        let flags = &field[..field.len() - after.len()];
        // Fields that choose their values by number are left alone.
        if flags.contains('$') {
            return None;
        }
        wanted += 1 + flags.matches('*').count();
        let message = match after.chars().next() {
            _ if wanted > count => "not enough arguments for all format specifiers".to_owned(),
            None => "format string ended in middle of field specifier".to_owned(),
            Some(kind) if !"duioxXbcsfeEgG".contains(kind) => {
                format!("bad field specifier \"{kind}\"")
            }
            Some(_) => {
                rest = &after[1..];
                continue;
            }
        };
        return Some((message, PERCENT));
    }
    None
}

/// tclsh's message, if `scan` cannot use `format` with `count` variables.
pub(super) fn scan_fault(format: &str, count: usize) -> Option<&'static str> {
    let plain = format.replace("%%", "");
    let fields = plain.split('%').skip(1).filter(|field| !field.starts_with('*')).count();
    match fields.cmp(&count) {
        _ if format.contains('$') || format.contains('[') && format.contains("%]") => None,
        std::cmp::Ordering::Less => Some("variable is not assigned by any conversion specifiers"),
        std::cmp::Ordering::Greater if !format.contains('[') => {
            Some("different numbers of variable names and field specifiers")
        }
        _ => None,
    }
}
