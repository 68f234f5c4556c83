proc tally {name word} {
    upvar 1 $name counts
    incr counts($word)
}
