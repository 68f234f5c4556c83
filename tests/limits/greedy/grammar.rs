//! Turns a seed into a script that tries to take all the time and memory there is.
//!
//! A script makes a few large values, and then has a *driver* repeat some *actions* on them. Both
//! are templates, in which these marks stand for something chosen at random:
//!
//! | Mark | Becomes |
//! | --- | --- |
//! | `@V` | One of the values |
//! | `@X` | The name of the variable that holds one |
//! | `@N` | A number |
//! | `@F` | A name that is fresh each time that it is reached |
//! | `@A` | An action |
//! | `@D` | A driver, or at some depth an action |

#[path = "../../generated/program/random.rs"]
#[allow(dead_code, clippy::duplicate_mod)]
mod random;

use random::Random;

const VARIABLES: usize = 4;

const VALUES: &[&str] = &[
    "string repeat x 60000",
    "string repeat {a } 4000",
    "string repeat é 30000",
    "string repeat { } 60000",
    "string repeat 9 30000",
    "string repeat n:: 20000",
    "string repeat {*a} 100",
    "string repeat {%1$s} 15000",
    "string repeat {@0a*} 15000",
    "string repeat {set v0 $v1$v2;} 4000",
    "string cat [string repeat {[list } 900]x[string repeat {]} 900]",
    r"string cat [string repeat \{ 20000][string repeat \} 20000]",
    "string cat 1[string repeat +1 30000]",
    "lrepeat 4000 [string repeat a 60000]",
    "lrepeat 4000 [string repeat a 250]",
    "lrepeat 4000 [string repeat 7 20000]",
    "lrepeat 2000 [lrepeat 2000 1.5]",
    "lrepeat 4000 0",
    "lsearch -all [lrepeat 4000 x] x",
    "lrepeat 1000 [string repeat {*a} 100]b",
    "binary format c* [lrepeat 4000 200]",
    "expr {3**200000}",
    "expr {1 << 500000}",
    "expr {7**9000}",
    "set w x; foreach - [lrepeat 60 -] { set w [list $w $w] }; set w",
    "set w x; foreach - [lrepeat 3000 -] { set w [list $w] }; lrepeat 4000 $w",
    "dict set deep {*}[lrepeat 3000 k] v",
    r"string cat {(\w+)*(?=\w*y)}",
    "string cat {((a|x){1,200}){1,200}y}",
    "string cat {[ax]*a[ax]{200}y}",
    r"string cat {(x*)(x*)\1\2y}",
    "string cat *x*x*x*x*y",
    "list hello",
];

const NUMBERS: &[&str] = &["0", "1", "2", "60", "4000", "60000", "2000000000", "end"];

const ACTIONS: &[&str] = &[
    "set @X @V@V",
    "set @X [list @V @V]",
    "set @X [dict create @V @V]",
    "set ::kept(@F) @V.",
    "set ::@F [lrange @V 1 end]",
    "set ::kept(@V) 1",
    "append @X @V",
    "lappend @X @V {*}@V",
    "lappend ::@F {*}@V",
    "lset @X @N @V",
    "dict set @X @F @V",
    "dict set ::@F {*}@V 1",
    "dict merge {*}@V",
    "dict filter @V key {*}@V",
    "dict with @X {}",
    "array set ::@F @V",
    "array set ::kept @V; array startsearch ::kept",
    "array names ::kept -regexp @V",
    "expr {@V * @V}",
    "expr {@V / (@V + 1)}",
    "expr {isqrt(@V)}",
    "expr {@V ** @N}",
    "expr {@V eq @V || @V < @V || @V in @V}",
    "expr @V",
    "incr @X @V",
    "tcl::mathop::== {*}@V",
    "tcl::mathop::* {*}@V",
    "string length [lreplace @V 0 0]",
    "string map @V @V",
    "string match @V @V",
    "string toupper @V",
    "string trim @V @V",
    "string is double @V.",
    "string repeat @V @N",
    "llength @V.",
    "lindex @V {*}@V",
    "lsort -dictionary @V",
    "lsort -real @V",
    "lsort -index @V @V",
    "lsort -command {string compare} @V",
    "lsearch -all @V @V",
    "lsearch -all -regexp @V @V",
    "concat {*}@V",
    "join @V @V",
    "split @V @V",
    "format @V @V",
    "format %lld @V",
    "scan @V @V",
    "scan @V %lld",
    "binary format @V {*}@V",
    "binary scan @V @V {*}@V",
    "regexp -all -inline @V @V",
    "regexp -all . @V {*}@V",
    "regexp @F@V @V",
    "regsub -all @V @V @V",
    "switch -glob -- @V @V",
    "subst @V",
    "eval @V",
    "eval @V {;#} @F",
    "error @V @V @V",
    "catch {tcl::prefix match -message @V {} @V} @X",
    "catch {error @V}; set @X $::errorInfo",
    "catch {{*}@V} - ::@F",
    "unset -nocomplain {*}@V",
    "foreach @V @V {}",
    "lassign @V {*}@V",
    "proc @F @V {}",
    "proc p {} @V.; catch p; rename p @F",
    "apply [list {} @V]",
    "trace add variable @X {read write} {@A ;#}",
    "trace add variable ::@F write @V.",
    "trace add execution list enter {@A ;#}",
    "namespace eval @F@V {}",
    "namespace eval @F { namespace export *; proc @F {} {}; namespace ensemble create }",
    "namespace eval @F { namespace path [namespace children ::] }",
    "namespace eval @F { namespace import ::tcl::mathop::* }",
    "namespace children :: @V",
    "namespace export {*}@V",
    "info commands @V",
    "info complete @V",
    "interp create @F",
    "interp alias {} @F {} list {*}@V",
    "after 100000 @V.",
    "after idle {@A}",
    "package ifneeded @F 1 @V",
    "coroutine @F apply {{} { yield [string toupper $::v0] }}",
    "oo::class create @F { superclass {*}[lrange [info class instances oo::class] end end] }",
    "oo::objdefine [oo::object new] method @F {} @V",
    "clock format 0 -gmt 1 -format @V",
    "clock scan @V -gmt 1",
];

const DRIVERS: &[&str] = &[
    "while 1 { catch {@D} }",
    "while 1 { catch {@D}; catch {@D} }",
    "for {} 1 {} { catch { set ::kept(@F) [@A] } }",
    "while 1 { catch { set @X [@A] } }",
    "foreach a [lrepeat 4000 1] { lmap b [lrepeat 4000 1] { catch {@D} c; set c } }",
    "catch { eval [string repeat {catch {@A};} 400] }; @D",
    "proc r {} { global v0 v1 v2 v3; catch {@D} mine; catch r; catch r }; r",
    "proc t {} { global v0 v1 v2 v3; catch {@D}; tailcall t }; t",
    "trace add variable ::log write {catch {@A}; set ::log(@F) 1 ;#}; catch { set ::log(0) 1 }; @D",
    "proc e {} { catch { uplevel #0 {@D} }; after 0 e }; e; vwait never",
    "coroutine c eval { while 1 { catch {@D}; yield } }; while 1 c",
    "time { catch {@D} } 2000000000",
    "set i [interp create]; foreach n {v0 v1 v2 v3} { $i eval [list set $n [set ::$n]] }; $i eval {@D}",
    "try { @D } on error {} { @D } finally { @D }",
];

/// A command, and the words of its usage.
pub type Usage<'a> = (&'a str, &'a [String]);

/// The script of a seed. Given a command, half of its actions are calls of that.
pub fn script(seed: u64, command: Option<Usage>) -> String {
    let mut writer = Writer { random: Random::new(seed), command, drivers_left: 3 };
    let mut script = String::new();
    for number in 0..VARIABLES {
        script += &format!("set v{number} [{}]\n", writer.random.pick(VALUES));
    }
    script + &writer.driver()
}

struct Writer<'a> {
    random: Random,
    command: Option<Usage<'a>>,
    drivers_left: usize,
}

impl Writer<'_> {
    fn driver(&mut self) -> String {
        self.drivers_left -= 1;
        let template = self.random.pick(DRIVERS);
        self.fill(template)
    }

    fn action(&mut self) -> String {
        let template = match self.command {
            Some(usage) if self.random.chance(50) => self.call(usage),
            _ => self.random.pick(ACTIONS).to_owned(),
        };
        self.fill(&template)
    }

    /// A template with a likely argument for each word of a usage.
    fn call(&mut self, (name, words): Usage) -> String {
        let mut call = format!("{{{name}}}");
        for word in words {
            let has = |parts: &[&str]| parts.iter().any(|it| word.to_lowercase().contains(it));
            call += match () {
                () if word.contains('?') && self.random.chance(50) => "",
                () if word.contains("...") => " {*}@V",
                () if self.random.chance(20) => " @V",
                () if has(&["var", "array"]) => " @X",
                () if has(&["name", "path"]) => " @F",
                () if has(&["index", "count", "first", "last", "level"]) => " @N",
                () if has(&["script", "body", "command"]) => " {set @X @V.}",
                () => " @V",
            };
        }
        call
    }

    fn fill(&mut self, template: &str) -> String {
        let mut pieces = template.split('@');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (mark, rest) = piece.split_at(1);
            text += &match mark {
                "V" => format!("${{v{}}}", self.random.below(VARIABLES)),
                "X" => format!("v{}", self.random.below(VARIABLES)),
                "N" => self.random.pick(NUMBERS).to_owned(),
                "F" => "n[incr ::fresh]".to_owned(),
                "D" if self.drivers_left > 0 && self.random.chance(25) => self.driver(),
                _ => self.action(),
            };
            text += rest;
        }
        text
    }
}
