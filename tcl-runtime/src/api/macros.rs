//! The macros, documented here so that their examples can run.

/// Checks and compiles Tcl, and gives a [`Script`](crate::Script).
///
/// The script is written as it is, in braces, or as one string literal. Use the string where Rust's
/// lexer refuses the text: a backslash outside quotes, `"\$"`, `don't`, `/*`, unbalanced brackets.
///
/// | Before the script | Meaning |
/// | --- | --- |
/// | `#![with(a, b = expression)]` | Sets variables from borrowed Rust values. They are only data. |
/// | `#![embed("folder")]` | Puts a folder in the binary, where `source`, `open`, `glob` and `file` see it beside `info script`. Its Tcl is compiled, and checked with the script. |
/// | `#![packages("folder")]` | Puts in the binary, compiled, those packages of a folder that the program requires. |
/// | `#![namespace(name)]` | Runs the script inside that namespace. |
/// | `#![allow(check)]` | Turns a check off; `all` names every one. `#[allow(check)]` on the line above a command does so for that command. |
/// | `#![deny(check)]` | Makes a check's warnings errors. |
/// | `#![commands(a, b)]` | Lists the commands from outside, and makes any other unknown one an error, unless the list ends in `..`. |
///
/// ```
/// use tcl_runtime::tcl;
///
/// let host = "example.org";
/// let address = tcl! {
///     #![with(host, port = 8000 + 80)]
///     set address http://$host:$port
/// };
/// assert_eq!(address.run()?, "http://example.org:8080");
///
/// assert_eq!(tcl!(r#"format "\$%.2f" 5"#).run()?, "$5.00");
///
/// macro_rules! run {
///     ($($script:tt)*) => { tcl! { $($script)* }.run() };
/// }
/// assert_eq!(run! { list a-b a - b }?, "a-b a - b");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
pub use tcl_macros::tcl;

/// As [`tcl!`](crate::tcl), for a file.
///
/// The path is absolute, or relative to the crate's `Cargo.toml`, as those of `#![embed]` and
/// `#![packages]` are. Editing the file rebuilds the crate.
/// The file is UTF-8, or UTF-16 with a byte-order mark, unless `encoding = "cp1252"` or
/// another of Tcl's names follows the path.
///
/// ```
/// let name = "Ann";
/// let script = tcl_runtime::include_tcl!(#![with(name)] "doctests/greet.tcl");
/// assert_eq!(script.run()?, "Hello, Ann");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
pub use tcl_macros::include_tcl;

/// Compiles Tcl as [`tcl!`](crate::tcl) does, and makes a function of each public proc.
///
/// A proc is public if its namespace exports it. Where nothing is exported, it is public unless it
/// starts with a capital or `_`. Namespaces become modules, and the comment above a proc becomes its
/// documentation. The script is run once in each interpreter, at the first call.
///
/// | Tcl parameter | Rust parameter |
/// | --- | --- |
/// | `name` | `impl` [`ToValue`](crate::ToValue) |
/// | `{name default}` | `impl` [`Optional`](crate::Optional): a value, or `None` |
/// | `args` | `impl` [`Arguments`](crate::Arguments) |
/// | one that is linked with `upvar 1` | `&mut T`, where a map can stand for an array |
///
/// If the call fails, or leaves a `&mut` variable unset or unfit for its type, no Rust value changes.
/// In names, each character that Rust cannot use becomes `_`.
///
/// ```
/// use tcl_runtime::{Interp, tcl_procs};
///
/// tcl_procs! {
///     namespace eval stack {
///         proc push {stackName item} { upvar 1 $stackName stack; lappend stack $item }
///     }
/// }
///
/// let mut names = vec![String::from("a")];
/// stack::push(&mut Interp::new(), &mut names, "b")?;
/// assert_eq!(names, ["a", "b"]);
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
pub use tcl_macros::tcl_procs;

/// As [`tcl_procs!`](crate::tcl_procs), for a file named as in [`include_tcl!`](crate::include_tcl).
///
/// ```
/// tcl_runtime::include_tcl_procs!(#![with(name = "world")] "doctests/greet.tcl");
///
/// assert_eq!(greet(&mut tcl_runtime::Interp::new(), "Bo")?, "Hello, Bo");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
pub use tcl_macros::include_tcl_procs;
