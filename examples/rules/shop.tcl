# Each rule is called with the order, from the first to the last.

proc customs {order} {
    if {[$order country] in {AU NZ} && [$order count honey] > 0} {
        refuse "honey cannot be sent to [$order country]"
    }
}

proc bulk {item least cents order} {
    set count [$order count $item]
    if {$count >= $least} {
        $order adjust [expr {-$cents * $count}] "for $least or more $item"
    }
}

proc postage {order} {
    if {[$order total] < 5000} {
        $order adjust 495 postage
    }
}

on_order customs
on_order {bulk tea 10 50}
on_order postage
