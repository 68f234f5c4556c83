//! How the time to check a script grows with its length, unoptimised as it is inside a macro.
//!
//! ```text
//! cargo bench -p tcl-syntax --features check --profile dev --bench check
//! ```

use cpu_time::ThreadTime;
use tcl_syntax::check::check;

const RUNS: usize = 5;
const LINES_PER_PIECE: usize = 10;

/// Writes the piece with a given number, of a script with a given number of pieces.
type Shape = fn(usize, usize) -> String;

const SHAPES: [(&str, Shape); 5] = [
    ("procs that each call themselves", |at, _| walker(at, at, at)),
    ("one chain of recursive procs", |at, count| walker(at, at, (at + 1).min(count - 1))),
    ("mutually recursive pairs", |at, _| walker(at, at ^ 1, at ^ 1)),
    ("all procs mutually recursive", |at, count| walker(at, (at + 1) % count, at * 7 % count)),
    ("one long top level", |at, _| top_level(at)),
];

fn walker(name: usize, left: usize, right: usize) -> String {
    format!(
        "proc walk{name} {{name depth}} {{
            upvar 1 $name seen
            set seen($depth) {name}
            if {{$depth == 0}} {{ return 1 }}
            set total [walk{left} seen [expr {{$depth - 1}}]]
            foreach key [array names seen] {{
                incr total [walk{right} seen [expr {{$depth / 2}}]]
            }}
            return $total
        }}\n"
    )
}

fn top_level(at: usize) -> String {
    format!(
        "array set table{at} {{}}
        set total{at} 0
        foreach word $words {{
            if {{[info exists table{at}($word)]}} {{
                incr table{at}($word)
            }} else {{
                set table{at}($word) 1
            }}
            incr total{at} [string length $word]
        }}\n"
    )
}

/// The least processor time of several runs. The last line is a fault, to show that all is checked.
fn milliseconds(shape: Shape, lines: usize) -> f64 {
    let count = lines / LINES_PER_PIECE;
    let script: String = (0..count).map(|at| shape(at, count)).collect();
    assert_eq!(script.lines().count(), lines);
    let callee = if script.starts_with("proc") { "walk0 plain 3" } else { "set plain(key) 1" };
    let script = format!("{script}set plain 1; {callee}");
    let time = |_| {
        let start = ThreadTime::now();
        assert_eq!(check(&script, &[]).len(), 1);
        start.elapsed().as_secs_f64() * 1000.0
    };
    (0..RUNS).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    println!("| Script | 1,000 lines | 3,000 lines | 10,000 lines | 10,000 / 1,000 |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for (name, shape) in SHAPES {
        let [small, middle, large] = [1_000, 3_000, 10_000].map(|lines| milliseconds(shape, lines));
        let growth = large / small;
        println!("| {name} | {small:.0} ms | {middle:.0} ms | {large:.0} ms | {growth:.1} |");
    }
}
