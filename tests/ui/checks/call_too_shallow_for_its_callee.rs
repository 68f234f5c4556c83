use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc report {} { log done }
        proc log message {
            upvar 2 lines lines
            lappend lines $message
        }
        report
        log started
    };
}
