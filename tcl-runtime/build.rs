//! Names the conditions that depend on the target as well as on the features.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(coroutines)");
    // WebAssembly cannot switch stacks, so there the feature is accepted and does nothing.
    let can_switch_stacks =
        !env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|it| it.contains("wasm"));
    if can_switch_stacks && env::var_os("CARGO_FEATURE_COROUTINES").is_some() {
        println!("cargo::rustc-cfg=coroutines");
    }
}
