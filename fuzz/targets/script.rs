//! Any text parses and lowers as a script, and every span in the tree is a piece of that text.

#![no_main]

use tcl_syntax::lower::{self, Inlined, Request, Survey};
use tcl_syntax::parse::{self, Substitutions};
use tcl_syntax::tree::{Part, Script, Span};

libfuzzer_sys::fuzz_target!(|source: &str| {
    let script = parse::script(source, Span::whole(source));
    check_script(source, &script);
    if script.error.as_ref().is_some_and(|error| error.incomplete) {
        assert!(!parse::is_complete(source));
    }
    check_parts(source, &parse::subst(source, Substitutions::ALL).0, Span::whole(source));

    // As the evaluator lowers a proc's body, and as the macro lowers a whole source.
    let request = Request::whole(source, Inlined::default());
    lower::procedure(request, &["a", "args"]);
    lower::script(Request { survey: Some(&Survey::of(source)), ..request });
});

fn check_script(source: &str, script: &Script) {
    for command in &script.commands {
        check_within(source, command.span, script.span);
        assert!(!command.words.is_empty());
        for word in &command.words {
            check_within(source, word.span, command.span);
            tcl_syntax::stack::guard(|| check_parts(source, &word.parts, word.span));
        }
    }
    if let Some(error) = &script.error {
        check_within(source, error.at, script.span);
        check_within(source, error.quoted, script.span);
    }
}

fn check_parts(source: &str, parts: &[Part], outer: Span) {
    for part in parts {
        match part {
            Part::Text(text) => assert!(!text.is_empty()),
            Part::Variable(variable) => {
                check_within(source, variable.span, outer);
                check_parts(source, variable.index.as_deref().unwrap_or_default(), variable.span);
            }
            Part::Script(script) => {
                check_within(source, script.span, outer);
                check_script(source, script);
            }
        }
    }
}

fn check_within(source: &str, inner: Span, outer: Span) {
    assert!(source.get(inner.start..inner.end).is_some(), "{inner:?} is not a piece of the text");
    assert!(outer.start <= inner.start && inner.end <= outer.end, "{inner:?} leaves {outer:?}");
}
