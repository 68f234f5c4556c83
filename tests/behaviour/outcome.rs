use tcl_runtime::{Result, Value};

/// An outcome as one line, as `tests/record.tcl` writes it.
pub fn describe(outcome: Result<Value>) -> String {
    let (status, text) = match outcome {
        Ok(value) => ("ok", value.to_string()),
        Err(error) => ("error", error.to_string()),
    };
    let escape = |letter: char| match letter {
        '\n' => "\\n".to_owned(),
        '\0'..='\x1f' if letter != '\t' => format!("\\x{:02x}", u32::from(letter)),
        _ => letter.to_string(),
    };
    let separator = if text.is_empty() { "" } else { " " };
    format!("{status}{separator}{}", text.chars().map(escape).collect::<String>())
}
