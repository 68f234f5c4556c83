use tcl_runtime::tcl;

fn main() {
    let _ = tcl!(
        r#"
        proc fill name { upvar 1 $name table; set table(key) "don't" }
        set plain 1
        fill plain
        puts "no end
        "#
    );
}
