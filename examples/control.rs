//! A control structure written in Rust, on `upvar` and `uplevel`.
//!
//! `transaction {a b} { ... }` runs its body, and puts the variables back if the body fails.

use tcl_runtime::{Caller, ErrorKind, Interp, Level, Result, Scope, Value, tcl};

fn transaction(caller: &mut Caller, names: Vec<String>, body: Value) -> Result<Value> {
    let saved: Vec<Value> = names.iter().map(|name| caller.get(name)).collect::<Result<_>>()?;
    let outcome = caller.uplevel(Level::Relative(0), body);
    if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Failure) {
        for (name, value) in names.iter().zip(saved) {
            caller.set(name, value)?;
        }
    }
    // This passes on `break`, `continue` and `return` as well as errors.
    outcome
}

/// `account alice payer` makes `payer` another name for the global `balance(alice)`.
fn account(caller: &mut Caller, owner: &str, name: &str) -> Result<()> {
    caller.upvar_element(Level::Absolute(0), "balance", owner, Scope::Local, name)
}

fn main() -> Result<()> {
    let mut interp = Interp::new();
    interp.register("transaction", transaction);
    interp.register("account", account);

    interp.run(tcl! {
        #![commands(transaction, account)]

        proc transfer {from to amount} {
            account $from payer
            account $to payee
            transaction {payer payee} {
                if {$amount == 0} { return "nothing to do" }
                incr payee $amount
                if {[incr payer -$amount] < 0} { error "$from cannot pay $amount" }
            }
            return "paid $amount"
        }

        array set balance {alice 100 bob 20}
        foreach amount {30 0 500} {
            catch {transfer alice bob $amount} outcome
            puts "$outcome: alice has $balance(alice), bob has $balance(bob)"
        }
    })?;
    Ok(())
}
