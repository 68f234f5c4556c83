//! The `serde` feature.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tcl_runtime::serde::{Serde, from_value, to_value};
use tcl_runtime::{Interp, Result};

use crate::message;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    title: String,
    scale: Option<f64>,
    shapes: Vec<Shape>,
    #[serde(default)]
    layers: BTreeMap<u8, bool>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    #[serde(rename = "no shape")]
    Blank,
    Circle(u8),
    Line(i32, i32),
    Text {
        words: String,
    },
}

#[test]
fn structs_are_dicts_and_variants_are_lists() -> Result<()> {
    let text = Shape::Text { words: "a b".into() };
    let shapes = vec![Shape::Blank, Shape::Circle(1), Shape::Line(2, 3), text];
    let drawing = Drawing { title: "12".into(), scale: None, shapes, layers: [(1, true)].into() };
    let written = "title 12 scale {} shapes {{{no shape}} {Circle 1} {Line {2 3}} \
                   {Text {words {a b}}}} layers {1 1}";
    assert_eq!(to_value(&drawing)?, written);
    assert_eq!(from_value::<Drawing>(&written.into())?, drawing);
    Ok(())
}

#[test]
fn a_command_takes_and_gives_structs() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("zoom", |Serde(drawing): Serde<Drawing>| {
        Serde(Drawing { scale: Some(drawing.scale.unwrap_or(1.0) * 2.0), ..drawing })
    });
    assert_eq!(interp.eval("dict get [zoom {title t shapes {} extra 1}] scale")?, "2.0");
    assert_eq!(message(interp.eval("zoom {title t}")), "missing field `shapes`");
    assert_eq!(
        message(interp.eval("zoom {title t shapes {{Circle 256}}}")),
        "key \"shapes\": expected integer from 0 to 255 but got \"256\""
    );
    assert!(message(interp.eval("zoom {shapes Oval}")).contains("unknown variant `Oval`"));
    Ok(())
}

#[test]
fn a_recursive_type_cannot_recurse_for_ever() {
    #[derive(Debug, Deserialize)]
    struct Tree(#[expect(dead_code)] Vec<Tree>);
    assert_eq!(
        message(from_value::<Tree>(&"word".into())),
        "nested too deeply: the limit is 1000 levels"
    );
}
