# Prints every variable that a generated program can leave. It runs after the program, so it uses no
# command that a program may have replaced.
apply {{} {
    foreach space {:: ::n::} {
        foreach name {a b c d l log m t u v x y z} {
            if {[catch {
                if {[array exists $space$name]} {
                    puts "$space$name: [lsort -stride 2 [array get $space$name]]"
                } elseif {[info exists $space$name]} {
                    puts "$space$name = [set $space$name]"
                }
            } message]} { puts "$space$name: $message" }
        }
    }
}}
