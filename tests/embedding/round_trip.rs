//! Text that looks like Tcl goes in by every way and comes back the same.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tcl_runtime::serde::{from_value, to_value};
use tcl_runtime::{
    Caller, Error, Interp, OutputBuffer, Rest, Result, Scope, Value, tcl, tcl_procs,
};

tcl_procs! {
    proc echo {plain {optional x} args} { list $plain $optional {*}$args }
    proc store {listName arrayName text} {
        upvar 1 $listName list $arrayName array
        lappend list $text
        set array($text) $text
    }
}

type Map = BTreeMap<String, String>;

fn through_variables(interp: &mut Interp, text: &str, seen: &mut Vec<String>) -> Result<()> {
    seen.push(interp.run(tcl! { #![with(text)] set text })?.get()?);
    interp.set("x", text)?;
    seen.push(interp.eval("set y $x")?.get()?);
    interp.variable("z")?.set(text)?;
    seen.push(interp.get("z")?);
    interp.set_array("a", BTreeMap::from([(text, text)]))?;
    seen.push(interp.get(&format!("a({text})"))?);
    seen.extend(interp.get_array::<Map>("a")?.into_keys());
    Ok(())
}

fn through_commands(interp: &mut Interp, text: &str, seen: &mut Vec<String>) -> Result<()> {
    interp.register("all", |a: &str, b: Option<String>, rest: Rest| {
        (a.to_owned(), b, rest[0].clone())
    });
    seen.extend(interp.call("all", [text; 3])?.get::<[String; 3]>()?);
    interp.register("fail", |text: &str| Err::<(), _>(Error::new(text)));
    seen.push(interp.call("fail", [text]).unwrap_err().to_string());
    interp.register("keyed", |caller: &mut Caller, key: &str| {
        caller.upvar_element(0, "b", key, Scope::Local, "element")?;
        caller.uplevel(0, ("set", "element", key))
    });
    seen.push(interp.call("keyed", [text])?.get()?);
    seen.extend(interp.get_array::<Map>("b")?.into_keys());

    let output = OutputBuffer::new();
    interp.set_output(output.clone());
    interp.call("puts", ("-nonewline", "stdout", text))?;
    seen.push(output.take());
    Ok(())
}

fn through_procs(interp: &mut Interp, text: &str, seen: &mut Vec<String>) -> Result<()> {
    seen.extend(echo(interp, text, text, [text])?.get::<[String; 3]>()?);
    let mut map = Map::new();
    store(interp, seen, &mut map, text)?;
    seen.extend(map.into_iter().flat_map(<[String; 2]>::from));
    Ok(())
}

/// Goes by way of the string, so that the quoting is tested too.
fn through_collections(text: &str, seen: &mut Vec<String>) -> Result<()> {
    let reparsed = |value: Value| Value::from(value.to_string());
    let (first, [second]): (String, [String; 1]) = reparsed((text, [text]).into()).get()?;
    seen.extend([first, second]);
    let map: Map = from_value(&reparsed(to_value(&BTreeMap::from([(text, text)]))?))?;
    seen.extend(map.into_iter().flat_map(<[String; 2]>::from));
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn text_stays_data(text in r#"([\[\]{}"$\\ \n\t\r;#()*:0aé😀\x00-]|\[exit\]|\{\*\}|0x1){0,12}"#) {
        let (mut interp, mut seen) = (Interp::new(), Vec::new());
        through_variables(&mut interp, &text, &mut seen)?;
        through_commands(&mut interp, &text, &mut seen)?;
        through_procs(&mut interp, &text, &mut seen)?;
        through_collections(&text, &mut seen)?;
        prop_assert_eq!(seen, vec![text; 22]);
    }
}
