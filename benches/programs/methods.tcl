# Method calls: declared variables, my, next and a mixin, over many objects of several classes.
oo::class create Account {
    variable balance operations
    constructor {opening} {
        set balance $opening
        set operations 0
    }
    method balance {} { return $balance }
    method operations {} { return $operations }
    method deposit {amount} {
        incr operations
        incr balance $amount
    }
    method withdraw {amount} {
        if {![my Allows $amount]} { return 0 }
        incr operations
        incr balance [expr {-$amount}]
        return 1
    }
    method transfer {other amount} {
        if {[my withdraw $amount]} { $other deposit $amount }
    }
    method Allows {amount} { expr {$amount <= $balance} }
}

oo::class create Overdraft {
    superclass Account
    variable limit
    constructor {opening allowed} {
        next $opening
        set limit $allowed
    }
    method Allows {amount} { next [expr {$amount - $limit}] }
}

oo::class create Fee {
    method withdraw {amount} { next [expr {$amount + 1}] }
}

oo::class create Business {
    superclass Overdraft
    mixin Fee
}

proc simulate {count rounds} {
    set accounts {}
    for {set i 0} {$i < $count} {incr i} {
        lappend accounts [Account new 500] [Overdraft new 200 300] [Business new 1000 2000]
    }
    set size [llength $accounts]
    set seed 1
    for {set round 0} {$round < $rounds} {incr round} {
        foreach account $accounts {
            set seed [expr {($seed * 75 + 74) % 65537}]
            $account deposit 1
            $account transfer [lindex $accounts [expr {$seed % $size}]] [expr {$seed % 200}]
        }
    }
    set total 0
    set operations 0
    foreach account $accounts {
        incr total [$account balance]
        incr operations [$account operations]
        $account destroy
    }
    list $total $operations
}

puts [simulate 50 1500]
