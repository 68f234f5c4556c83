#![commands()]
proc total {prices} {
    foreach price $prices { incr sum $price }
    return $sun
}
puts [totl {1 2 3}]
