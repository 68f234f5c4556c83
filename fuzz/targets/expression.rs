//! Any text lowers as an expression or is refused at a place in it, and a double reads back as it
//! was printed.

#![no_main]

use tcl_syntax::lower::{self, Inlined, Request};
use tcl_syntax::number::{self, Number};

libfuzzer_sys::fuzz_target!(|source: &str| {
    if let Err(error) = lower::expression(Request::whole(source, Inlined::default())) {
        assert!(source.get(error.at.start..error.at.end).is_some(), "{error:?}");
        assert!(!error.message.is_empty());
    }
    if let Some(Number::Double(double)) = number::parse(source)
        && !double.is_nan()
    {
        let mut printed = String::new();
        number::write_double(double, &mut printed).expect("a string takes any text");
        let read = number::parse(&printed);
        assert!(matches!(read, Some(Number::Double(it)) if it.to_bits() == double.to_bits()));
    }
});
