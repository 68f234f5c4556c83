//! The examples of `docs/checks.md` get the verdicts that it gives them.

use tcl_syntax::check::{Check, File, Input, check_program};
use tcl_syntax::tree::Span;

const MANUAL: &str = include_str!("../../docs/checks.md");

#[test]
fn each_check_has_an_example_that_it_reports_and_a_fix_that_it_passes() {
    for &wanted in Check::ALL {
        let name = wanted.name();
        let (_, section) = MANUAL.split_once(&format!("### `{name}`")).expect(name);
        let mut examples = section.split("```tcl\n").skip(1).map(|rest| rest.split("```").next());
        let mut found = || {
            let text = examples.next().flatten().expect(name);
            let files = &[File { name, text, is_dependency: false }];
            // It is the macros that look for packages.
            let absent = text.find("mgscat").map(|start| (0, Span { start, end: start + 6 }));
            let findings =
                check_program(&Input { files, not_found: absent.as_slice(), ..Input::default() });
            findings.iter().map(|finding| finding.check).collect::<Vec<_>>()
        };
        assert_eq!((found(), found()), (vec![wanted], vec![]), "{name}");
    }
}
