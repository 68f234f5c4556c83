//! Three of the programs in plain Rust, with machine integers, to show how far there is left to go.

use std::hint::black_box;

/// The Rust version of a program, if it has one.
pub fn find(name: &str) -> Option<fn()> {
    match name {
        "collatz" => Some(|| collatz(black_box(60_000))),
        "fib" => Some(|| println!("{}", fib(black_box(30)))),
        "heap" => Some(|| heap(black_box(60_000))),
        _ => None,
    }
}

fn collatz(limit: i64) {
    let (mut best, mut best_start) = (0, 0);
    for start in 1..limit {
        let (mut n, mut steps) = (start, 0);
        while n != 1 {
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            steps += 1;
        }
        if steps > best {
            (best, best_start) = (steps, start);
        }
    }
    println!("{best_start} {best}");
}

fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

fn heap(count: usize) {
    let (mut heap, mut seed, mut check) = (Vec::new(), 1, 0);
    for _ in 0..count {
        seed = seed * 48_271 % 2_147_483_647;
        push(&mut heap, seed);
    }
    for size in (0..count).rev() {
        check = (check * 31 + heap[0]) % 1_000_000_007;
        let last = heap[size];
        sift(&mut heap, size, last);
    }
    println!("{check}");
}

fn push(heap: &mut Vec<i64>, value: i64) {
    let mut at = heap.len();
    heap.push(value);
    while at > 0 && heap[(at - 1) / 2] > value {
        heap[at] = heap[(at - 1) / 2];
        at = (at - 1) / 2;
    }
    heap[at] = value;
}

fn sift(heap: &mut [i64], size: usize, value: i64) {
    let mut at = 0;
    while 2 * at + 1 < size {
        let left = 2 * at + 1;
        let child = left + usize::from(left + 1 < size && heap[left + 1] < heap[left]);
        if value <= heap[child] {
            break;
        }
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = value;
}
