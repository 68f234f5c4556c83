use std::rc::Rc;
use tcl_runtime::Caller;

struct Tank(i64);

#[tcl_runtime::object]
impl Tank {
    pub fn fill<N: Into<i64>>(&mut self, litres: N) {
        self.0 += litres.into();
    }

    pub fn name(&self, _name: impl AsRef<str>) {}

    pub fn share(self: Rc<Self>) {}

    pub async fn drain(&self, _caller: &mut Caller<'_>) {}
}

fn main() {}
