#[tcl_runtime::object]
struct Tank(i64);

#[tcl_runtime::object]
impl Clone for Tank {
    fn clone(&self) -> Tank {
        Tank(self.0)
    }
}

#[tcl_runtime::object(name = "tank")]
impl Tank {}

struct View<'t>(&'t Tank);

#[tcl_runtime::object]
impl<'t> View<'t> {}

fn main() {}
