//! The borders between the runtime's layers, which `docs/architecture.md` describes.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. Each uses only those before it.
const LAYERS: [&str; 8] =
    ["limit", "value", "text", "engine", "system", "facility", "builtin", "api"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tcl-runtime/src")
}

/// The product's code in a folder, a line at a time: no comments, and no unit tests.
fn lines(folder: &Path) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(lines(&path));
        } else if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("tests.rs") {
            let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let code = product.lines().zip(1..).filter(|(line, _)| !line.trim().starts_with("//"));
            found.extend(code.map(|(line, at)| (format!("{}:{at}", path.display()), line.into())));
        }
    }
    found
}

/// Whether a line of a file that lies `depth` folders deep names what `layer` may not use. All that
/// `lib.rs` exports counts as `api`.
fn points_upwards(line: &str, layer: usize, depth: usize) -> bool {
    let is_below = |path: &str| LAYERS[..=layer].iter().any(|it| path.starts_with(it));
    !line.split("crate::").skip(1).all(is_below) || line.contains(&"super::".repeat(depth + 1))
}

#[test]
fn the_source_folder_holds_the_layers_and_nothing_else() {
    for entry in fs::read_dir(root()).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(name == "lib.rs" || LAYERS.contains(&&*name), "{name} belongs to no layer");
    }
}

#[test]
fn no_layer_uses_one_above_it() {
    for (layer, name) in LAYERS[..LAYERS.len() - 1].iter().enumerate() {
        let code = lines(&root().join(name));
        assert!(!code.is_empty());
        for (place, line) in code {
            let depth = Path::new(&place).strip_prefix(root()).unwrap().components().count() - 1;
            let depth = depth - usize::from(place.contains("mod.rs:"));
            assert!(!points_upwards(&line, layer, depth), "{place} uses a layer above: {line}");
        }
    }
}

#[test]
fn an_upward_import_is_noticed() {
    assert!(points_upwards("use crate::engine::Frame;", 1, 1));
    assert!(points_upwards("use crate::{Interp, Value};", 6, 1));
    assert!(points_upwards("use super::super::engine;", 1, 1));
    assert!(!points_upwards("use crate::limit::Halt;", 1, 1));
}

#[test]
fn only_the_engine_adds_methods_to_frames_and_interpreters() {
    for name in LAYERS.iter().filter(|name| **name != "engine") {
        for (place, line) in lines(&root().join(name)) {
            let Some(head) = line.strip_prefix("impl").and_then(|it| it.strip_suffix(" {")) else {
                continue;
            };
            let subject = head.rsplit(' ').next().unwrap().split('<').next().unwrap();
            assert!(!["Frame", "Vm", "Run"].contains(&subject), "{place}: {line}");
        }
    }
}
