//! serde reads back what it writes, where it must ask the data for its types.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tcl_runtime::serde::{from_value, to_value};
use tcl_runtime::{Result, Value};

use crate::message;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum State {
    #[serde(rename = "in progress")]
    Busy,
    Done,
    Failed(u8),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Point {
    x: i32,
    y: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Go {
        to: String,
    },
    Wait(u8),
    Turn(i8, bool),
    #[serde(rename = "at ease")]
    Rest,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Internal {
    Blank,
    Count { v: u64 },
    Name { v: String },
    At(Point),
    Full { on: bool, note: Option<String>, size: Option<u8>, empty: String, tags: Vec<String> },
    Nested { states: Vec<State>, order: Adjacent, pair: (char, f32), by: BTreeMap<u8, Point> },
    Sum { left: Box<Internal>, right: Box<Internal> },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat {
    id: String,
    #[serde(flatten)]
    at: Point,
    #[serde(flatten)]
    rest: BTreeMap<String, i64>,
}

/// Both as it was written, and from its text alone.
#[track_caller]
fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(original: T) {
    let written = to_value(&original).unwrap();
    assert_eq!(from_value::<T>(&written).unwrap(), original);
    assert_eq!(from_value::<T>(&written.to_string().into()).unwrap(), original);
}

fn internals() -> Vec<Internal> {
    let (count, name) = (Internal::Count { v: u64::MAX }, Internal::Name { v: "7".into() });
    let (empty, tags) = (String::new(), vec!["1".into(), "a b".into()]);
    vec![
        Internal::Blank,
        Internal::Count { v: 7 },
        name.clone(),
        Internal::At(Point { x: -1, y: 2.0 }),
        Internal::Full { on: true, note: None, size: None, empty: empty.clone(), tags: vec![] },
        Internal::Full { on: false, note: Some("1".into()), size: Some(1), empty, tags },
        Internal::Nested {
            states: vec![State::Busy, State::Done, State::Failed(3)],
            order: Adjacent::Go { to: "0".into() },
            pair: ('1', 0.5),
            by: [(1, Point { x: 1, y: 1.5 })].into(),
        },
        Internal::Sum { left: count.into(), right: name.into() },
    ]
}

#[test]
fn a_unit_variant_is_its_name() -> Result<()> {
    comes_back(State::Busy);
    assert_eq!(from_value::<State>(&"in progress".into())?, State::Busy);
    Ok(())
}

#[test]
fn adjacently_tagged_enums_come_back() -> Result<()> {
    let go = Adjacent::Go { to: "north".into() };
    let all = [go, Adjacent::Wait(1), Adjacent::Turn(-1, true), Adjacent::Rest];
    all.iter().cloned().for_each(comes_back);
    comes_back(all);
    assert_eq!(from_value::<Adjacent>(&"c {2 yes} t Turn".into())?, Adjacent::Turn(2, true));
    Ok(())
}

#[test]
fn internally_tagged_enums_come_back() -> Result<()> {
    internals().into_iter().for_each(comes_back);
    comes_back(internals());
    comes_back(internals().into_iter().cycle().take(400).collect::<Vec<_>>());
    assert_eq!(from_value::<Internal>(&"v 0x10 type Count".into())?, Internal::Count { v: 16 });
    Ok(())
}

#[test]
fn flattened_fields_come_back() {
    let rest = (0..500).map(|n| (format!("k{n}"), n)).collect();
    comes_back(Flat { id: "5".into(), at: Point { x: 5, y: 5.0 }, rest });
}

#[test]
fn some_of_nothing_comes_back_unless_only_its_text_does() -> Result<()> {
    type Options = (Option<String>, Option<Vec<u8>>, Option<Option<()>>, Option<u8>);
    let written = to_value::<Options>(&(Some(String::new()), Some(vec![]), Some(None), None))?;
    assert_eq!(
        from_value::<Options>(&written)?,
        (Some(String::new()), Some(vec![]), Some(None), None)
    );
    assert_eq!(from_value::<Options>(&written.to_string().into())?, (None, None, None, None));
    Ok(())
}

#[test]
fn what_cannot_come_back_is_an_error() -> Result<()> {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Untagged<T> {
        Number(i64),
        Other(T),
    }

    assert_eq!(from_value::<Untagged<String>>(&Value::from(5))?, Untagged::Other("5".into()));
    assert_eq!(
        message(from_value::<Untagged<bool>>(&Value::from(5))),
        "data did not match any variant of untagged enum Untagged: a Tcl value has no type, so \
         only a variant that takes a string can"
    );
    assert_eq!(
        message(from_value::<f64>(&to_value(&f64::NAN)?)),
        "floating point value is Not a Number"
    );
    for (text, expected) in [
        ("type Count v x", "invalid type: string \"x\", expected u64"),
        ("type Count v -1", "invalid value: integer `-1`, expected u64"),
        ("type Count", "missing field `v`"),
        ("v 1", "missing field `type`"),
    ] {
        assert_eq!(message(from_value::<Internal>(&text.into())), expected);
    }
    Ok(())
}
