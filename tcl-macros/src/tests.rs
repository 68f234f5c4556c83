//! Input that is too large or too odd to keep as a file in `tests/ui`, and the text of rustdoc.

use crate::input::Input;
use crate::{procs, script};
use quote::{ToTokens, quote};

const TOO_DEEP: &str = "nested too deeply: the limit is 1000 levels";

#[test]
fn excess_nesting_is_a_diagnostic() {
    for (opener, closer) in [("list [", ""), ("list [", "]"), ("if 1 {", "}"), ("proc a {} {", "}")]
    {
        let tcl = opener.repeat(200_000) + &closer.repeat(200_000);
        for expand in [script::expand, procs::expand] {
            let expansion = expand(Input::inline(quote!(#tcl))).to_string();
            assert!(
                expansion.contains("compile_error") && expansion.contains(TOO_DEEP),
                "{opener}"
            );
        }
    }
}

#[test]
fn only_braces_that_pair_count_as_nesting() {
    let nested = |depth| format!("list {}{}", "{".repeat(depth), "}".repeat(depth));
    let is_accepted = |tcl: String| Input::inline(quote!(#tcl)).is_ok();
    assert!(is_accepted(nested(1000)) && !is_accepted(nested(1001)));
    assert!(is_accepted("puts \"{\"\n".repeat(2000)));
    assert!(is_accepted("\\{".repeat(2000) + &"\\}".repeat(2000)));
}

#[test]
#[cfg(unix)]
fn a_device_is_refused_without_being_read() {
    let error = Input::included(quote!("/dev/null")).err().unwrap();
    assert_eq!(error.to_string(), "couldn't read file \"/dev/null\": it is not an ordinary file");
}

#[test]
fn a_file_in_another_encoding_is_refused_with_the_remedy() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, b"#\nlist caf\xe9").unwrap();
    let path = file.path().to_str().unwrap();
    let message = |arguments| Input::included(arguments).err().unwrap().to_string();
    let refusal = message(quote!(#path));
    assert!(refusal.contains("line 2 is not valid UTF-8\nhelp: "), "{refusal}");
    assert!(refusal.ends_with("encoding = \"iso8859-1\")`"), "{refusal}");
    assert_eq!(message(quote!(#path, encoding = "morse")), "unknown encoding \"morse\"");
}

#[test]
fn the_comment_above_a_proc_is_its_documentation() {
    let tcl = "# Not about the proc.

        # Adds to a total:
        #
        #     add total 5
        #[allow(arity)]
        proc add {name {amount 1}} {} ;# Not about the next.
        proc plain {} {}
        proc Private {} {}
        # Shapes.
        namespace eval shape { namespace export area; proc area {} {}; proc hidden {} {} }";
    let file: syn::File = syn::parse2(procs::expand(Input::inline(quote!(#tcl)))).unwrap();
    let doc = |attributes: &[syn::Attribute]| {
        let text = &attributes[0].meta.require_name_value().unwrap().value;
        syn::parse2::<syn::LitStr>(text.to_token_stream()).unwrap().value()
    };
    let describe = |item: &syn::Item| match item {
        syn::Item::Fn(function) => Some(doc(&function.attrs)),
        syn::Item::Mod(module) => {
            let items = module.content.iter().flat_map(|(_, items)| items);
            let functions = items.filter(|item| matches!(item, syn::Item::Fn(_))).count();
            Some(format!("{} {functions}", doc(&module.attrs)))
        }
        _ => None,
    };
    assert_eq!(
        file.items.iter().filter_map(describe).collect::<Vec<_>>(),
        [
            "Adds to a total:\n\n```text\n    add total 5\n```\n\n\
             ```text\nproc add {name {amount 1}}\n```",
            "Calls the Tcl proc `plain`.\n\n```text\nproc plain {}\n```",
            "Shapes. 1",
        ]
    );
}
