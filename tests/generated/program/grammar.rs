//! What programs are made of. Each rule is a list of weighted templates, in which `@name` stands for
//! another rule or for something that the writer keeps track of.
//!
//! A script is written `{ with spaces }` and any other braced word `{without}`, which is how
//! `checker.rs` finds the command around a place.
//!
//! The rules keep clear of what tclsh does one way as bytecode and another way as a command: see
//! `docs/testing.md`.

pub type Rule = &'static [(usize, &'static str)];

pub fn rule(name: &str) -> Rule {
    match name {
        "simple" => SIMPLE,
        "compound" => COMPOUND,
        "link" => LINK,
        "trace" => TRACE,
        "mistake" => MISTAKE,
        "redefinition" => REDEFINITION,
        "arithmetic" => ARITHMETIC,
        "computation" => COMPUTATION,
        "operation" => OPERATION,
        "value" => VALUE,
        "control" => CONTROL,
        "reaction" => REACTION,
        "leave" => LEAVE,
        "share" => &[(2, "global @target"), (2, "variable @target"), (1, "global t")],
        "jump" => &[(3, "break"), (3, "continue")],
        "guarded" => &[
            (6, "puts [catch { @statement } m]:$m"),
            (1, "try { @statement } on error m { puts $m }"),
        ],
        "place" => &[(7, "@target"), (2, "@element")],
        "name" => &[(8, "@scalar"), (2, "@element"), (1, "@any")],
        "any" => &[(5, "@local"), (3, "@array"), (2, "@element"), (1, "@qualified"), (1, "l")],
        "local" => &[(3, "a"), (3, "b"), (2, "c"), (1, "x"), (1, "y")],
        "qualified" => &[(3, "::a"), (2, "::b"), (2, "::n::a"), (1, "n::c")],
        "array" => &[(12, "t"), (3, "u"), (2, "::t"), (1, "::n::t")],
        "element" => &[(1, "@array(@key)")],
        "key" => &[(4, "0"), (4, "k"), (1, "1"), (1, "$@scalar")],
        "level" => &[(12, "1"), (4, "#0"), (2, "0"), (2, "2"), (1, "#1"), (1, "[info level]")],
        "events" => &[
            (5, "write"),
            (3, "read"),
            (3, "unset"),
            (2, "{read write unset}"),
            (1, "{array write}"),
        ],
        "callback" => &[(4, "::watch"), (1, "{lappend ::log}")],
        "list" => &[(3, "{1 2 3}"), (1, "{4 0.5}"), (1, "[list @value @small]"), (1, "{}")],
        "index" => &[(3, "0"), (2, "end"), (1, "end-1"), (1, "$@scalar"), (1, "$@scalar+1")],
        "bounded" => &[
            (2, "@small"),
            (1, "@large"),
            (2, "[expr {@operand & 4294967295}]"),
            (1, "[expr {@operand % 1000003}]"),
            (1, "[expr {(@operand & 65535) << 47}]"),
            (1, "[expr {@operand > 1}]"),
        ],
        "space" => &[(3, "[list ::n]"), (1, "[list n]"), (1, "[list ::]")],
        "small" => &[(1, "0"), (3, "1"), (3, "2"), (3, "3"), (1, "7"), (1, "-1"), (1, "-5")],
        "number" => &[(16, "@small"), (2, "@large"), (2, "@double")],
        "large" => &[
            (2, "9223372036854775807"),
            (1, "-9223372036854775808"),
            (2, "4611686018427387904"),
            (2, "3037000500"),
            (1, "9007199254740993"),
            (1, "18446744073709551616"),
        ],
        "double" => &[(3, "0.5"), (2, "2.0"), (1, "-0.0"), (1, "1e308"), (1, "-2.5")],
        "odd" => &[(2, "0x10"), (1, "1.50"), (1, "010"), (1, "+3"), (2, "word"), (1, "{}")],
        "test" => &[(6, "@operand @comparison @operand"), (1, "@expression"), (1, "$@scalar % 2")],
        "comparison" => {
            &[(3, "<"), (2, ">"), (1, "<="), (1, ">="), (2, "=="), (2, "!="), (1, "eq")]
        }
        "operator" => &[(6, "+"), (4, "-"), (1, "/"), (1, "%"), (1, "&"), (1, "^"), (1, "|")],
        "function" => &[(3, "abs"), (1, "int"), (1, "double"), (1, "round"), (1, "wide")],
        _ => panic!("no rule is named {name}"),
    }
}

const VALUE: Rule = &[
    (12, "@number"),
    (14, "$@scalar"),
    (8, "[expr {@expression}]"),
    (3, "$@element"),
    (3, "[@call]"),
    (1, "@odd"),
    (2, "[incr @scalar]"),
    (1, "[info exists @any]"),
    (1, "[array size @array]"),
    (1, "[llength $@scalar]"),
    (1, "[info level]"),
];

/// No product has two variables, so that a loop cannot square a number until memory ends.
const OPERATION: Rule = &[
    (12, "@operand @operator @operand"),
    (5, "@operand * @number"),
    (2, "$@scalar * $@scalar % 1000003"),
    (1, "@operand << 31"),
    (1, "@operand >> 1"),
    (1, "@small ** (@operand % 70)"),
    (1, "-@operand"),
    (1, "!(@operand > 1)"),
    (1, "1 - !@operand"),
    (2, "@operand @comparison @operand"),
    (1, "$@scalar && @small"),
    (1, "$@scalar || @small"),
    (1, "$@scalar > 1 ? @number : @number"),
    (2, "@function(@operand)"),
    (1, "max(@operand, @operand)"),
];

const SIMPLE: Rule = &[
    (14, "set @place @value"),
    (9, "incr @name"),
    (4, "incr @name @value"),
    (8, "puts @value"),
    (16, "@call"),
    (3, "lappend l [expr {@operand + 1}]"),
    (1, "lappend @name @small"),
    (2, "append @name 1"),
    (3, "unset @any"),
    (2, "unset -nocomplain @any"),
    (2, "array set @array {1 5 k 6}"),
    (1, "array unset @array @key"),
    (1, "array unset @array"),
    (1, "puts [lsort -stride 2 [array get @array]]"),
    (1, "lassign @list @target @array(k)"),
    (1, "dict incr d @key"),
    (1, "set [lindex {a b c} [expr {@operand % 3}]] @value"),
    (1, "set @space::@local @value"),
    (1, "puts [info exists @space::@local]:[incr @space::t(@key)]"),
    (1, "puts [set [list @array](@key)]"),
    (4, "@link"),
    (7, "@trace"),
    (2, "@redefinition"),
    (1, "if {@test} { @leave }"),
    (2, "@mistake"),
];

const COMPOUND: Rule = &[
    (4, "if {@test} { @body }"),
    (3, "if {@test} { @body } else { @body }"),
    (4, "for {set @counter 0} {$@i < 3} {incr @i} { @turn }"),
    (3, "foreach @target @list { @turn }"),
    (1, "puts [lmap {@target @target} @list { @turn }]"),
    (1, "set @counter 0; while {[incr @i] < 3} { @turn }"),
    (5, "@sealed"),
    (1, "switch -- @value {1 { @body } 2 - 3 { @body }}"),
    (3, "puts [set code [catch { @body } m]]:[if {$code < 3} { set m }]"),
    (1, "try { @body } finally { @body }"),
    (1, "try { @body } trap CASE m { @body }"),
    (1, "eval { @body }"),
    (2, "namespace eval ::n { @elsewhere }"),
    (1, "apply {x { @lambda }} @value"),
    (1, "apply {x { @lambda } ::n} @value"),
    (4, "@upward"),
];

const LINK: Rule = &[
    (6, "upvar @level @name @target"),
    (2, "upvar 0 @name @target"),
    (2, "upvar @level @array u"),
    (3, "global @target"),
    (1, "global t"),
    (2, "variable @target"),
    (1, "variable z @number; incr z"),
    (1, "namespace upvar ::n c @target"),
    (1, "upvar @level @space::@local @target"),
    (1, "variable @space::@target"),
];

const TRACE: Rule = &[
    (8, "trace add variable @name @events @callback"),
    (3, "trace add variable @array @events @callback"),
    (2, "trace add variable [list ::@local] @events @callback"),
    (1, "trace remove variable @any @events @callback"),
];

const LEAVE: Rule = &[
    (4, "return @value"),
    (3, "error failed"),
    (1, "throw {CASE A} thrown"),
    (1, "return -code error refused"),
    (1, "return -code break"),
    (1, "return -level 2 @value"),
];

/// What the checker should find.
const MISTAKE: Rule = &[
    (2, "set @array @value"),
    (2, "set @scalar(k) @value"),
    (2, "puts $@array"),
    (2, "puts $z"),
    (1, "upvar 3 a z"),
    (1, "upvar 0 @local @local"),
    (1, "upvar 0 a t(k)"),
    (1, "uplevel #4 { @body }"),
    (1, "@call 1 2"),
    (1, "incr"),
    (1, "array sizes t"),
];

const REDEFINITION: Rule = &[
    (3, "@replacement"),
    (1, "rename @procedure {}"),
    (1, "rename @procedure ::n::moved"),
    (2, "rename ::incr ::step; proc ::incr {v {by 1}} { upvar 1 $v w; step w [expr {$by * 2}] }"),
    (1, "proc ::n::llength list { return 9 }"),
    (1, "proc ::n::set {v w} { puts $v=$w }"),
    (1, "proc ::tcl::mathfunc::abs x { upvar 1 c c; incr c }"),
    (1, "proc ::unknown args { uplevel 1 { incr b } }"),
    (1, "namespace delete ::n"),
    (1, "namespace eval ::n { namespace export p* }; namespace import -force ::n::*"),
];

/// The statements that sealed code is made of, and a few that unseal it.
const ARITHMETIC: Rule = &[
    (8, "set @target [expr {@expression}]"),
    (3, "incr @scalar"),
    (3, "incr @scalar @number"),
    (1, "incr @scalar $@scalar"),
    (1, "set @target $@scalar"),
    (1, "set @element [expr {@expression}]"),
    (1, "incr @element"),
    (4, "@call"),
    (2, "set w @bounded; set @target [expr {$w @operator @number}]"),
    (1, "set w 0; foreach @target @list { incr w @small }; set @target [expr {$w * $w}]"),
    (
        1,
        "set f 0.0; set f [expr {$f @operator @operand}]; set @target [expr {$f < 1.0 ? $f : -$f}]",
    ),
    (2, "lappend l [expr {@operand + 1}]; set @target [lindex $l @index]"),
    (1, "set l @list; lset l @index $@scalar; set @target [llength $l]"),
    (1, "set l @list; set l [lreplace $l 0 0 [lindex $l @index]]; lappend l {*}$l"),
    (1, "set l [list @list $@scalar]; lset l 0 0 @small; set @target [expr {[lindex $l 0 0] + 1}]"),
    (1, "dict set d @key $@scalar; if {[dict exists $d k]} { set @target [dict get $d k] }"),
    (1, "append s $@scalar; set @target [string length $s]; append s [string index $s @index]"),
    (1, "if {[info exists @any]} { incr @scalar }"),
    (1, "switch -- $@scalar {1 { incr @scalar } 2 - 3 { set @target @number }}"),
    (1, "puts $@scalar"),
    (1, "variable z; incr z"),
    (2, "incr ::@local @small; set @target $::n::a"),
    (2, "set @target [expr {($@scalar * @large + (@operand << 40)) & 4294967295}]"),
    (1, "set w @odd; incr w @small; set @target [expr {$w % 5}]; set w $@scalar"),
    (1, "append s {}; set s \"$s,$@scalar\""),
];

const COMPUTATION: Rule = &[
    (5, "for {set @counter 0} {$@i < 4} {incr @i} { @turn }"),
    (1, "set @counter 5; while {$@i > 0} { incr @i -2; @turn }"),
    (2, "if {@test} { @body } else { @body }"),
    (1, "if {@test} { return [expr {@expression}] }"),
    (1, "if {@test} { error failed }"),
    (1, "foreach @target {1 2} { incr @scalar [catch { @body }] }"),
];

/// The body of a proc that takes a variable's `name` and a `script`.
const CONTROL: Rule = &[
    (3, "upvar 1 $name v; foreach v {1 2 3} { uplevel 1 $script }"),
    (2, "upvar 1 $name v; for {set i 0} {$i < 3} {incr i} { set v $i; uplevel 1 $script }"),
    (1, "uplevel 1 $script; uplevel @level $script"),
    (1, "set a 4; set b 5; eval $script"),
    (
        1,
        "set i 0; while {[incr i] < 3 && [uplevel 1 [list expr $$name < 9]]} { uplevel 1 $script }",
    ),
    (1, "upvar 1 $name v; set old $v; try { uplevel 1 $script } finally { set v $old }"),
    (1, "set code [catch { uplevel 1 $script } m]; return -code $code [if {$code < 3} { set m }]"),
    (1, "tailcall eval $script"),
];

/// What the trace callback does after it has printed its arguments.
const REACTION: Rule = &[
    (4, "return"),
    (2, "incr ::c"),
    (2, "upvar 1 $name v; if {$op ne {unset} && ![array exists v]} { set v @number }"),
    (1, "upvar 1 $name v; unset -nocomplain v"),
    (1, "uplevel 1 { set @local @number }"),
    (1, "if {$op ne {unset}} { uplevel 1 { unset -nocomplain @any } }"),
    (1, "puts [uplevel 1 { info exists @local }]"),
    (1, "if {[incr ::calls] == 2} { error vetoed }"),
];
