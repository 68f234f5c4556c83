package require snit

snit::type tail {
    option -length -default 5 -type {snit::integer -min 0}
    method wag {{times 1}} { return [string repeat "wag " $times] }
}
snit::type dog {
    typevariable count 0
    option -name -default rex -readonly yes
    option -mood -default calm -configuremethod SetMood
    variable tricks {}
    component tail
    delegate method wag to tail
    delegate option -length to tail
    typemethod count {} { return $count }
    constructor {args} {
        install tail using ::tail %AUTO%
        $self configurelist $args
        incr count
    }
    destructor { catch {$tail destroy}; incr count -1 }
    method SetMood {option value} { set options($option) [string toupper $value] }
    method {trick add} {name} { lappend tricks $name }
    method {trick list} {} { return $tricks }
    method fetch {name} { upvar 1 $name thing; set thing "chewed $thing" }
    method callback {} { mymethod trick add roll }
}
dog fido -name Fido -length 9
set other [dog %AUTO%]
fido configure -mood happy
fido trick add sit
{*}[fido callback]
set ball ball
fido fetch ball
puts "$other [dog count] [fido cget -mood] [fido cget -length] [fido trick list] [fido wag 2] $ball"
puts [lsort [fido info methods]]
puts [fido configure -name]
foreach script {{fido configure -name x} {fido configure -length -1} {fido bark} {fido trick add}} {
    puts "[catch $script message] $message"
}
fido destroy
puts "[dog count] [dog info instances]"
dog destroy
puts [info commands dog]
