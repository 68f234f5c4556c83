//! What a call costs in each direction, and a method call, beside mlua (Lua 5.4) and rhai.
//!
//! Each script runs a loop, whose own cost is counted. A figure is the least processor time of
//! several turns, in which the four take their places one after another.

use std::hint::black_box;

use cpu_time::ThreadTime;

const CALLS: i64 = 500_000;
const TURNS: usize = 9;

/// Makes [`CALLS`] calls that each add one to a count, and gives the count.
type Job = Box<dyn FnMut() -> i64>;

const JOBS: [&str; 3] = ["A script calls Rust", "Rust calls a script", "A script calls a method"];

#[derive(Clone)]
struct Counter(i64);

#[tcl_runtime::object]
impl Counter {
    pub fn add(&mut self, step: i64) -> i64 {
        self.0 += step;
        self.0
    }
}

impl mlua::UserData for Counter {
    fn add_methods<M: mlua::UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method_mut("add", |_, counter, step: i64| Ok(counter.add(step)));
    }
}

fn tcl(is_compiled: bool) -> [Job; 3] {
    use tcl_runtime::{Callback, Interp, Value};

    let start = || {
        let mut interp = Interp::new();
        interp.register("add", |a: i64, b: i64| a + b);
        interp.register("counter", || Counter(0));
        let defined = match is_compiled {
            true => interp.run(tcl_runtime::include_tcl!("src/jobs.tcl")),
            false => interp.eval(include_str!("jobs.tcl")),
        };
        defined.unwrap();
        interp
    };
    let run = |name| -> Job {
        let mut interp = start();
        Box::new(move || interp.call(name, [CALLS]).unwrap().get().unwrap())
    };
    let (mut interp, sum) = (start(), Value::from("sum").get::<Callback>().unwrap());
    let call = move |n: i64| sum.call(&mut interp, (n, 1)).unwrap().get().unwrap();
    [run("functions"), repeated(call), run("methods")]
}

fn lua() -> [Job; 3] {
    let lua = mlua::Lua::new();
    let add = lua.create_function(|_, (a, b): (i64, i64)| Ok(a + b));
    lua.globals().set("add", add.unwrap()).unwrap();
    lua.globals().set("counter", lua.create_function(|_, ()| Ok(Counter(0))).unwrap()).unwrap();
    lua.load(include_str!("jobs.lua")).exec().unwrap();
    let find = |name| (lua.clone(), lua.globals().get::<mlua::Function>(name).unwrap());
    let run = |name| -> Job {
        let found = find(name);
        Box::new(move || black_box(&found).1.call(CALLS).unwrap())
    };
    let sum = find("sum");
    [run("functions"), repeated(move |n| black_box(&sum).1.call((n, 1)).unwrap()), run("methods")]
}

fn rhai() -> [Job; 3] {
    let start = || {
        let mut engine = rhai::Engine::new();
        engine.register_fn("add", |a: i64, b: i64| a + b);
        engine.register_fn("counter", || Counter(0));
        engine.register_fn("add", Counter::add);
        let script = engine.compile(include_str!("jobs.rhai")).unwrap();
        (engine, script, rhai::Scope::new())
    };
    let run = |name| -> Job {
        let (engine, script, mut scope) = start();
        Box::new(move || engine.call_fn(&mut scope, &script, name, (CALLS,)).unwrap())
    };
    let (engine, script, mut scope) = start();
    let call = move |n: i64| {
        let options = rhai::CallFnOptions::new().eval_ast(false);
        engine.call_fn_with_options(options, &mut scope, &script, "sum", (n, 1_i64)).unwrap()
    };
    [run("functions"), repeated(call), run("methods")]
}

fn repeated(mut call: impl FnMut(i64) -> i64 + 'static) -> Job {
    Box::new(move || (0..CALLS).fold(0, |count, _| call(black_box(count))))
}

fn nanoseconds(job: &mut Job) -> f64 {
    let start = ThreadTime::now();
    assert_eq!(job(), CALLS);
    start.elapsed().as_secs_f64() * 1e9 / CALLS as f64
}

fn main() {
    let mut engines = [tcl(true), tcl(false), lua(), rhai()];
    println!("| Nanoseconds for each call | Compiled | Evaluated | mlua | rhai |");
    println!("| --- | --- | --- | --- | --- |");
    for (job, name) in JOBS.iter().enumerate() {
        let mut least = [f64::INFINITY; 4];
        for _ in 0..TURNS {
            for (least, jobs) in least.iter_mut().zip(&mut engines) {
                *least = least.min(nanoseconds(&mut jobs[job]));
            }
        }
        println!("| {name} | {} |", least.map(|time| format!("{time:.0}")).join(" | "));
    }
}
