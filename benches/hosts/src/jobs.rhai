fn functions(calls) {
    let n = 0;
    for i in 0..calls { n = add(n, 1); }
    n
}

fn sum(a, b) { a + b }

fn methods(calls) {
    let c = counter();
    let n = 0;
    for i in 0..calls { n = c.add(1); }
    n
}
