package require oo::util

oo::class create Account {
    variable balance
    constructor {} { classvariable opened; incr opened; set balance 0 }
    method deposit {amount} { incr balance $amount }
    method opened {} { classvariable opened; return $opened }
    method later {amount} { mymethod deposit $amount }
    method twice {amount} { link deposit; deposit $amount; deposit $amount }
    classmethod describe {} { return "made by [self]" }
}
oo::class create Savings { superclass Account }
set first [Account new]
Account create second
puts "[{*}[$first later 5]] [$first twice 10] [second opened]"
puts "[Account describe] / [Savings describe]"
ooutil::singleton create Settings {
    variable n
    method next {} { incr n }
}
puts "[[Settings new] next] [[Settings new] next]"
