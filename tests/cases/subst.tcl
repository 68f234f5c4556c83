# subst.

#: all three kinds
set a(x) 1
set k x
subst {$a($k) [string length abc]\x41 {$k}}
#=> ok 1 3A {x}

#: each may be turned off
set v 1
set t {$v[set v]\t}
list [subst -novariables $t] [subst -nocommands $t] [subst -nobackslashes $t] [subst $t]
#=> ok {$v1	} {1[set v]	} {11\t} {11	}

#: jumps
list [subst {a[break]b}] [subst {a[continue]b}] [subst {a[return x]b}]
#=> ok a ab axb

#: an index has every substitution
set a(1) y
subst -nocommands {$a([expr 1])}
#=> ok y

#: earlier parts run before a syntax error
list [catch {subst {[set n 1] $a(}} m] $m $n
#=> ok 1 {missing )} 1

#: an open bracket runs its finished commands
list [catch {subst {\[x [set n 1; incr n; incr n}} m] $m $n
#=> ok 1 {missing close-bracket} 2

#: an open bracket in an index runs nothing
set n 0
list [catch {subst {$a([incr n; incr n}} m] $m $n
#=> ok 1 {missing close-bracket} 0

#: it sees the frame of its caller
proc p {v} {subst {<$v>}}
list [p 1] [p 2]
#=> ok <1> <2>
