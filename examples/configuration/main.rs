//! A configuration language: Rust supplies the commands, and Tcl the variables and loops.
//!
//! `proxy.tcl` is checked when this program is built. Misspell a command or a variable in it, and
//! the build fails.

use std::cell::RefCell;
use std::net::SocketAddr;
use std::rc::Rc;

use tcl_runtime::{Interp, Rest, Result, include_tcl};

#[derive(Default)]
struct Proxy {
    addresses: Vec<SocketAddr>,
    routes: Vec<Route>,
}

struct Route {
    prefix: String,
    timeout: f64,
    backends: Vec<String>,
}

fn load(environment: &str) -> Result<Proxy> {
    let proxy = Rc::new(RefCell::new(Proxy::default()));
    let mut interp = Interp::safe();

    let shared = Rc::clone(&proxy);
    interp.register("listen", move |port: u16, host: Option<&str>| {
        let host = host.unwrap_or("0.0.0.0").parse();
        host.map(|host| shared.borrow_mut().addresses.push(SocketAddr::new(host, port)))
    });

    let shared = Rc::clone(&proxy);
    interp.register("route", move |prefix: String, timeout: f64, Rest(backends): Rest<String>| {
        if backends.is_empty() {
            return Err(format!("route {prefix} has no backend"));
        }
        shared.borrow_mut().routes.push(Route { prefix, timeout, backends });
        Ok(())
    });

    interp.run(include_tcl!(
        #![with(environment)]
        "examples/configuration/proxy.tcl"
    ))?;
    Ok(proxy.take())
}

fn main() -> Result<()> {
    for environment in ["development", "production"] {
        let proxy = load(environment)?;
        println!("{environment}, on {:?}", proxy.addresses);
        for Route { prefix, timeout, backends } in proxy.routes {
            println!("  {prefix} goes to {} and waits {timeout} s", backends.join(", "));
        }
    }
    Ok(())
}
