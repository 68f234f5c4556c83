//! A shop whose staff write its checkout rules in Tcl.
//!
//! `cargo run --example rules [FILE]` loads the rules, shows any mistakes in them, and then applies
//! them to a day's orders. A rule is a callback, an order is an object, and a rule that refuses an
//! order does so with an error of the shop's own type.

use std::cell::RefCell;
use std::process::ExitCode;
use std::rc::Rc;
use std::time::Duration;
use std::{env, fmt, fs};

use tcl_runtime::{Callback, Error, Handle, Interp, Result, object};

struct Order {
    country: &'static str,
    /// Each item's name, price in cents and count.
    items: Vec<(&'static str, u32, u32)>,
    /// Discounts and fees, with their reasons.
    adjustments: Vec<(String, i64)>,
}

#[object]
impl Order {
    pub fn country(&self) -> &str {
        self.country
    }

    /// How many of an item were ordered.
    pub fn count(&self, name: &str) -> u32 {
        self.items.iter().filter(|item| item.0 == name).map(|item| item.2).sum()
    }

    pub fn total(&self) -> i64 {
        let goods = self.items.iter().map(|&(_, price, count)| i64::from(price * count));
        goods.chain(self.adjustments.iter().map(|(_, cents)| *cents)).sum()
    }

    pub fn adjust(&mut self, cents: i32, reason: String) {
        self.adjustments.push((reason, cents.into()));
    }
}

#[derive(Debug)]
struct Refusal(String);

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

struct Checkout {
    interp: Interp,
    rules: Rc<RefCell<Vec<Callback>>>,
}

impl Checkout {
    fn new() -> Checkout {
        let (mut interp, rules) = (Interp::safe(), Rc::new(RefCell::new(Vec::new())));
        interp.set_time_budget(Some(Duration::from_secs(5)));
        interp.set_memory_limit(Some(16 << 20));
        let added = Rc::clone(&rules);
        interp.register("on_order", move |rule: Callback| added.borrow_mut().push(rule));
        interp.register("refuse", |why: String| Err::<(), _>(Error::external(Refusal(why))));
        Checkout { interp, rules }
    }

    /// Runs a file of rules, unless it has a mistake that is certain to fail.
    fn load(&mut self, name: &str, text: &str) -> Result<()> {
        let diagnostics = self.interp.check(name, text);
        diagnostics.iter().for_each(|diagnostic| eprintln!("{diagnostic}\n"));
        if diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
            return Err(Error::new(format!("{name} was not loaded")));
        }
        let script = self.interp.parse(name, text)?;
        self.interp.run(script).map(drop)
    }

    /// What became of an order, in words. It fails if a rule is at fault.
    fn process(&mut self, order: Order) -> Result<String> {
        let (order, rules) = (Handle::new(order), self.rules.borrow().clone());
        for rule in rules {
            if let Err(error) = rule.call(&mut self.interp, (&order,)) {
                let refusal = error.downcast_ref::<Refusal>().map(|why| format!("refused: {why}"));
                return refusal.ok_or(error);
            }
        }
        let order = order.borrow()?;
        let shown = order.adjustments.iter().map(|(why, cents)| format!(", {cents:+} {why}"));
        Ok(format!("{} cents{}", order.total(), shown.collect::<String>()))
    }
}

fn run() -> Result<()> {
    let (name, text) = match env::args().nth(1) {
        Some(file) => match fs::read_to_string(&file) {
            Ok(text) => (file, text),
            Err(cause) => return Err(Error::new(format!("cannot read {file}: {cause}"))),
        },
        None => ("shop.tcl".into(), include_str!("shop.tcl").into()),
    };
    let mut checkout = Checkout::new();
    checkout.load(&name, &text)?;
    let orders = [
        ("NL", vec![("tea", 450, 2)]),
        ("NL", vec![("tea", 450, 12), ("kettle", 3900, 1)]),
        ("NZ", vec![("honey", 800, 1)]),
    ];
    for (number, (country, items)) in (1..).zip(orders) {
        let order = Order { country, items, adjustments: Vec::new() };
        println!("order {number}: {}", checkout.process(order)?);
    }
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error:?}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
