# Accounts as nested dicts, changed with `dict with` and `dict update`.
proc transfer {bankName from to amount} {
    upvar 1 $bankName bank
    dict with bank $from {
        if {$balance < $amount} {
            incr refused
            return 0
        }
        incr balance -$amount
        incr sent
    }
    dict update bank $to account {
        dict incr account balance $amount
        dict set account last $from
    }
    return 1
}
proc main {accounts rounds} {
    set bank [dict create]
    for {set i 0} {$i < $accounts} {incr i} {
        dict set bank acct$i [dict create balance 500 sent 0 refused 0 last none]
    }
    set seed 11
    set done 0
    for {set i 0} {$i < $rounds} {incr i} {
        set seed [expr {$seed * 48271 % 2147483647}]
        set from acct[expr {$seed % $accounts}]
        set to acct[expr {$seed / 1000 % $accounts}]
        incr done [transfer bank $from $to [expr {$seed % 97}]]
    }
    set richest 0
    dict for {name account} $bank {
        set richest [expr {max($richest, [dict get $account balance])}]
    }
    list $done $richest [dict get $bank acct7]
}
puts [main 200 200000]
