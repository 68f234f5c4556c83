# Times common uses of commands, each in the loop of a proc.
#
#     SHELL benches/commands.tcl ?PATTERN?
#         prints the name of each use that matches, and the microseconds that one call takes.
#     tclsh benches/commands.tcl PATTERN SHELL OTHER
#         runs both shells in turn, and prints their times and OTHER's over SHELL's, highest first.

# A name and a script, which may use the variables of $setup and the count of the loop, $i.
set uses {
    after               {after cancel [after 1000 list]}
    append              {set u {}; append u $word $i $word}
    apply               {apply {x {expr {$x + 1}}} $i}
    apply-rebuilt       {apply [list x {expr {$x + 1}}] $i}
    array-exists        {array exists a}
    array-get           {array get a}
    array-get-glob      {array get a key1*}
    array-names         {array names a}
    array-names-glob    {array names a *9}
    array-names-grown   {set a(new) 1; array names a; unset a(new)}
    array-set           {array set b $d}
    array-set-fresh     {array set b {-x 1 -y 2 -z 3}; unset b}
    array-size          {array size a}
    array-unset         {array unset a z*}
    binary-base64       {binary decode base64 [binary encode base64 $bytes]}
    binary-format       {binary format Ia3c $i abc 7}
    binary-format-list  {binary format c* $numbers}
    binary-hex          {binary encode hex $bytes}
    binary-scan         {binary scan $bytes Ia3c u v w}
    binary-scan-hex     {binary scan $bytes H* u}
    binary-scan-list    {binary scan $bytes c* u}
    catch               {catch {set i} u}
    catch-error         {catch {error x} u v}
    clock-add           {clock add $i 1 day -gmt 1}
    clock-format        {clock format $i -gmt 1}
    clock-format-locale {clock format $i -gmt 1 -locale current}
    clock-scan          {clock scan 2020-02-03 -format %Y-%m-%d -gmt 1}
    clock-seconds       {clock seconds}
    concat              {concat $big $big}
    concat-text         {concat $line $word $i}
    coroutine           {next}
    dict-create         {dict create a $i b 2 c 3}
    dict-exists         {dict exists $d k7}
    dict-filter         {dict filter $d key k1*}
    dict-for            {dict for {u v} $d {}}
    dict-get            {dict get $d k7}
    dict-incr           {dict incr d k7}
    dict-keys           {dict keys $d}
    dict-lappend        {set u {}; dict lappend u a $i}
    dict-map            {dict map {u v} $d {set v}}
    dict-merge          {dict merge $d {a b}}
    dict-remove         {dict remove $record name}
    dict-replace        {dict replace $record age $i}
    dict-set            {dict set d k7 $i}
    dict-size           {dict size $d}
    dict-update         {dict update record age u {incr u}}
    dict-values         {dict values $d}
    dict-with           {dict with record {}}
    encoding-from       {encoding convertfrom utf-8 $bytes}
    encoding-to         {encoding convertto utf-8 $text}
    ensemble            {q get}
    eof                 {eof $input}
    eval-list           {eval [list set u $i]}
    eval-text           {eval "set u $i"}
    expr-functions      {expr {max(abs($i), 3) + int(sqrt($i))}}
    expr-in             {expr {"item190" in $big}}
    expr-unbraced       {expr $i + 1}
    fconfigure          {fconfigure $output -translation lf}
    file-dirname        {file dirname $path}
    file-exists         {file exists $path}
    file-extension      {file extension $path}
    file-join           {file join a b $i}
    file-normalize      {file normalize a/../b$i}
    file-split          {file split $path}
    file-tail           {file tail $path}
    foreach             {foreach {u v} $big {}}
    format              {format "%5d %s %.2f" $i $i 1.5}
    format-char         {format %c [expr {$i & 127}]}
    format-general      {format %g [expr {$i / 7.0}]}
    format-hex          {format %02x $i}
    format-pad          {format %-20s $word}
    gets                {if {[gets $input u] < 0} { seek $input 0 }}
    glob                {glob -directory [file dirname $::argv0] *.tcl}
    global              {global g}
    info-args           {info args q::get}
    info-body           {info body q::get}
    info-commands       {child eval {info commands}}
    info-commands-glob  {info commands q::*}
    info-commands-one   {info commands ::set}
    info-complete       {info complete $line}
    info-exists         {info exists a(key7)}
    info-frame          {info frame 0}
    info-level          {info level 0}
    info-object-class   {info object class $object}
    info-object-isa     {info object isa object $object}
    info-procs          {child eval {info procs}}
    info-vars           {info vars q::*}
    interp-alias        {alias $i}
    interp-eval         {child eval {set x 1}}
    join                {join $big ,}
    join-numbers        {join $numbers}
    lappend             {set u {}; lappend u $i $word}
    lassign             {lassign $record u v w}
    lindex              {lindex $rows 7 end}
    linsert             {linsert $big 5 x}
    list                {list $i $word c}
    list-expand         {list {*}$big}
    list-parse          {llength "$line $i"}
    list-print          {string length [list $line $i $word]}
    lmap                {lmap u $numbers {set u}}
    lrange              {lrange $big 1 end}
    lrepeat             {lrepeat 100 $word}
    lrepeat-several     {lrepeat 30 a $i $word}
    lreplace            {lreplace $big 5 5 x}
    lreverse            {lreverse $big}
    lsearch             {lsearch $big item190}
    lsearch-all         {lsearch -all -inline $big *9}
    lsearch-exact       {lsearch -exact $big item190}
    lsearch-index       {lsearch -index 0 $rows item190}
    lsearch-integer     {lsearch -exact -integer $numbers 7}
    lsearch-regexp      {lsearch -regexp $big {m19\d}}
    lsearch-sorted      {lsearch -sorted $sorted item190}
    lset                {lset big 7 $i}
    lsort               {lsort $big}
    lsort-command       {lsort -command {string compare} $record}
    lsort-dictionary    {lsort -dictionary $big}
    lsort-index         {lsort -integer -index 1 $rows}
    lsort-integer       {lsort -integer $numbers}
    lsort-pair          {lsort -dictionary [list $word $path]}
    lsort-unique        {lsort -unique $numbers}
    namespace-children  {namespace children ::q}
    namespace-code      {namespace code {set x}}
    namespace-current   {namespace current}
    namespace-eval      {namespace eval q {set x}}
    namespace-exists    {namespace exists $ns}
    namespace-import    {namespace import -force ::q::get}
    namespace-new       {namespace eval new {variable x 1}; namespace delete new}
    namespace-origin    {namespace origin q::get}
    namespace-qualifier {namespace qualifiers ::q::get}
    namespace-tail      {namespace tail ::q::get}
    namespace-upvar     {namespace upvar ::q x y}
    namespace-which     {namespace which -command set}
    object-call         {$object get}
    object-new          {[Class new] destroy}
    open                {close [open $::argv0]}
    package-require     {package require Tcl 8.5}
    package-vcompare    {package vcompare 1.2.3 1.10}
    proc                {proc new {a {b 1}} {return $a}}
    puts                {puts $output $line}
    read                {seek $input 0; read $input}
    regexp              {regexp {(w\w+)d (h)} $text -> u v}
    regexp-all          {regexp -all -inline {\w+} $line}
    regexp-indices      {regexp -indices -start 4 -- {\s+} $line u}
    regexp-test         {regexp {^[a-z]+$} $word}
    regsub              {regsub {(\w+) (\w+)} $line {\2 \1}}
    regsub-all          {regsub -all {l+} $text L}
    regsub-none         {regsub -all {[<>&]} $word {\\&} u}
    rename              {rename q::other q::moved; rename q::moved q::other}
    return-options      {catch {return -code error -errorcode {A B} x}}
    scan                {scan "12 ab" "%d %s" u v}
    scan-char           {scan $word %c}
    scan-hex            {scan ff %x u}
    seek                {seek $input 25; read $input 4}
    split               {split $text}
    split-chars         {split $line {}}
    split-path          {split $path /}
    string-cat          {string cat $word $i $line}
    string-compare      {string compare $word $line}
    string-equal-nocase {string equal -nocase $word HELLO}
    string-first        {string first z $text}
    string-index        {string index $text 100}
    string-is-alpha     {string is alpha $word}
    string-is-double    {string is double -strict $word}
    string-is-integer   {string is integer -strict $i}
    string-is-list      {string is list $line}
    string-last         {string last / $path}
    string-length       {string length $text}
    string-map          {string map {& &amp; < &lt; > &gt;} $line}
    string-map-fresh    {string map [list a $i o $i] $text}
    string-map-nocase   {string map -nocase {THE a} $line}
    string-match        {string match *fox*dog $line}
    string-match-nocase {string match -nocase *DOG $line}
    string-range        {string range $line 4 end-4}
    string-repeat       {string repeat { } 20}
    string-replace      {string replace $line 4 8 slow}
    string-reverse      {string reverse $line}
    string-tolower      {string tolower $line}
    string-totitle      {string totitle $word}
    string-toupper      {string toupper $text}
    string-trim         {string trim $text}
    string-trimleft     {string trimleft $path /}
    subst               {subst {a $i [set i] b}}
    subst-fresh         {subst -nocommands "a \$word $i\\n"}
    switch              {switch -- $word {a {} b {} hello {} default {}}}
    switch-glob         {switch -glob -- $word {a* {} *b {} h*o {}}}
    switch-regexp       {switch -regexp -- $word {^a {} b$ {} ^h.*o {}}}
    trace               {trace add variable u write list; trace remove variable u write list}
    try                 {try {throw {A B} x} trap A u {} finally {}}
    unset               {set u 1; unset u}
    update              {update}
    uplevel             {uplevel 1 {set g}}
    upvar               {upvar #0 g y}
    variable            {variable ${ns}::x}
}

set setup {
    for {set j 0} {$j < 200} {incr j} {
        set a(key$j) $j
        dict set d k$j $j
        lappend big item$j
        lappend numbers [expr {$j * 37 % 101}]
        lappend rows [list item$j [lindex $numbers end]]
    }
    set sorted [lsort $big]
    set record [dict create name Ada age 36 city London]
    set word hello
    set line {The quick brown fox jumps over the lazy dog}
    set text [string repeat "hello w\u00f6rld " 20]
    set bytes [encoding convertto utf-8 $text]
    set path /usr/share/doc/readme.txt
    set ns ::q
    set object $::object
    set input $::input
    set output $::output
}

proc prepare {} {
    namespace eval q {
        variable x 1
        proc get {} { return 1 }
        proc other {} {}
        namespace export get
        namespace ensemble create
    }
    interp create child
    interp alias {} alias {} list a
    coroutine next apply {{} { while 1 yield }}
    oo::class create Class { method get {} { return 1 } }
    set ::g 1
    set ::object [Class new]
    set ::input [file tempfile]
    set ::output [file tempfile]
    puts $::input [string repeat "one line of a small file\n" 200]
}

# The best of five rounds, each of which takes at least two milliseconds. The result is kept,
# because tclsh skips some commands whose result is not.
proc measure script {
    proc round count "$::setup
        set start \[clock microseconds\]
        for {set i 0} {\$i < \$count} {incr i} { set result \[$script\] }
        expr {\[clock microseconds\] - \$start}"
    set count 16
    while {[uplevel #0 round $count] < 2000} { incr count $count }
    set times [lmap _ {1 2 3 4 5} { uplevel #0 round $count }]
    expr {[tcl::mathfunc::min {*}$times] / double($count)}
}

proc compare {pattern shells} {
    foreach _ {1 2 3} {
        foreach shell $shells side {0 1} {
            foreach {name time} [exec $shell [info script] $pattern] {
                lappend times($name,$side) $time
                set names($name) {}
            }
        }
    }
    set rows [lmap name [array names names] {
        lassign [lmap side {0 1} { tcl::mathfunc::min {*}$times($name,$side) }] first second
        list $name $first $second [expr {$second / $first}]
    }]
    foreach row [lsort -real -decreasing -index end $rows] {
        puts [format {%-20s %8.3f %8.3f %6.2f} {*}$row]
    }
}

set shells [lassign $argv pattern]
if {$pattern eq ""} { set pattern * }
if {[llength $shells]} {
    compare $pattern $shells
} else {
    prepare
    foreach {name script} $uses {
        if {[string match $pattern $name]} { puts [format {%s %.4f} $name [measure $script]] }
    }
}
