//! The macros in rust-analyzer with its default settings, which give a macro no source text.
//!
//! `rust-analyzer` must be on the `PATH`, with the source of the standard library installed.

mod server;

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use server::Server;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
const MAIN: &str = include_str!("project/main.rs");

/// Writes a crate that uses every form, in a folder that keeps its build for the next run.
fn write_crate(folder: &Path) {
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::create_dir_all(folder.join("scripts")).unwrap();
    let runtime = Path::new(CHECKOUT).join("tcl-runtime");
    let manifest = format!(
        "[package]\nname = 'edited'\nedition = '2024'\n[workspace]\n\
        [dependencies]\ntcl-runtime.path = {runtime:?}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(CHECKOUT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src/main.rs"), MAIN).unwrap();
    fs::write(folder.join("scripts/greet.tcl"), include_str!("project/scripts/greet.tcl")).unwrap();
}

/// The position at which some text of the main file ends.
fn end_of(text: &str) -> Value {
    let before = &MAIN[..MAIN.find(text).unwrap() + text.len()];
    json!({"line": before.matches('\n').count(), "character": before.lines().last().unwrap().len()})
}

#[test]
#[ignore = "needs rust-analyzer"]
fn slow_the_editor_knows_the_functions_of_every_form() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor");
    write_crate(&folder);
    let mut server = Server::start(&folder);
    let file = json!({"uri": format!("file://{}/src/main.rs", folder.display())});
    let opened = json!({"uri": file["uri"], "languageId": "rust", "version": 1, "text": MAIN});
    server.notify("textDocument/didOpen", json!({"textDocument": opened}));
    let diagnostics = json!({"textDocument": file});
    assert_eq!(server.request("textDocument/diagnostic", &diagnostics)["items"], json!([]));

    let mut ask = |method: &str, text: &str| {
        let at = json!({"textDocument": file, "position": end_of(text)});
        server.request(&format!("textDocument/{method}"), &at)
    };
    let completions = ask("completion", "    stock::");
    let labels =
        completions["items"].as_array().unwrap().iter().map(|it| it["filterText"].as_str());
    let labels = labels.flatten().filter(|label| !label.starts_with("__"));
    assert_eq!(Vec::from_iter(labels), ["count", "describe"]);

    let hover = ask("hover", "    add_")["contents"].to_string();
    for part in ["fn add_to", "total_name: &mut", "::Optional", "Adds an amount to a total."] {
        assert!(hover.contains(part), "{part} is not in {hover}");
    }
    for (call, definition) in [("    stock::co", "proc count"), ("apart::we", "proc welcome")] {
        assert_eq!(ask("definition", call)[0]["range"]["end"], end_of(definition));
    }

    // The same request does find a call that is wrong, in text that was never saved.
    let edited = MAIN.replace("proc describe {item args}", "proc describe {item more args}");
    let document = json!({"uri": file["uri"], "version": 2});
    let change = json!({"textDocument": document, "contentChanges": [{"text": edited}]});
    server.notify("textDocument/didChange", change);
    let found = server.request("textDocument/diagnostic", &diagnostics);
    assert_eq!(found["items"][0]["message"], "expected 4 arguments, found 3");
}
