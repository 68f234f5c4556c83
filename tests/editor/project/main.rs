use std::collections::HashMap;

use tcl_runtime::{Interp, include_tcl, include_tcl_procs, tcl, tcl_procs};

tcl_procs! {
    # Adds an amount to a total.
    proc add-to {totalName {amount 1}} {
        upvar 1 $totalName total
        incr total $amount
    }

    namespace eval stock {
        namespace export count describe
        proc count {tableName item} {
            upvar $tableName table
            incr table($item)
        }
        proc describe {item args} { list $item [Unit] {*}$args }
        proc Unit {} { return pieces }
    }
}

mod apart {
    tcl_runtime::tcl_procs! {
        #![namespace(apart)]
        #![embed("scripts")]
        source scripts/greet.tcl
        proc welcome name { greet $name }
    }
}

tcl_procs!(r#"proc price {} { return "\$5" }"#);

include_tcl_procs!("scripts/greet.tcl");

use stock::describe;

macro_rules! run {
    ($($script:tt)*) => { tcl! { $($script)* }.run() };
}

fn main() -> tcl_runtime::Result<()> {
    let (interp, mut total, mut table) = (&mut Interp::new(), 1, HashMap::<String, i64>::new());
    add_to(interp, &mut total, None)?;
    stock::count(interp, &mut table, "nut")?;
    describe(interp, "nut", (1, 2))?;
    apart::welcome(interp, "Ann")?;
    price(interp)?;
    greet(interp, "Bo")?;
    interp.run(tcl! { #![with(total)] expr {$total * 2} })?;
    interp.run(tcl!("list a b"))?;
    interp.run(include_tcl!(#![embed("scripts")] "scripts/greet.tcl"))?;
    run! { list a-b }?;
    Ok(())
}
