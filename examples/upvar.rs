//! What `upvar` and `uplevel` are for: call by name, new control structures, and traces.

use tcl_runtime::{Interp, Result, tcl};

fn main() -> Result<()> {
    let mut interp = Interp::new();

    interp.run(tcl! {
        # Call by name: the proc changes variables of its caller.
        proc swap {leftName rightName} {
            upvar 1 $leftName left $rightName right
            lassign [list $right $left] left right
        }

        set first ham
        set second eggs
        swap first second
        puts "swapped: $first and $second"
    })?;

    let limit = 20;
    interp.run(tcl! {
        #![with(limit)]

        # A control structure: the body and the condition run where they were written.
        proc repeat {body until condition} {
            while 1 {
                uplevel 1 $body
                if {[uplevel 1 [list expr $condition]]} break
            }
        }

        proc powers limit {
            set power 1
            repeat {
                lappend found $power
                incr power $power
            } until {$power > $limit}
            return $found
        }

        puts "powers of two up to $limit: [powers $limit]"
    })?;

    interp.run(tcl! {
        # A trace fires through a link, and is told the name that the access used.
        proc report {name key operation} {
            upvar 1 $name value
            puts "$operation through the name $name: $value"
        }

        proc deposit {accountName amount} {
            upvar 1 $accountName account
            incr account $amount
        }

        set savings 100
        trace add variable savings write report
        deposit savings 25
    })?;

    assert_eq!(interp.get::<i64>("savings")?, 125);
    Ok(())
}
