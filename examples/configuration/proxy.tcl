#![commands(listen, route)]

proc pool {name size} {
    set hosts {}
    for {set number 1} {$number <= $size} {incr number} {
        lappend hosts $name-$number.internal
    }
    return $hosts
}

if {$environment eq "production"} {
    listen 80
    listen 443
    set size 3
} else {
    listen 8080 127.0.0.1
    set size 1
}

route /api 2.5 {*}[pool api $size]
route / 30 static.internal
