struct Tank;

#[tcl_runtime::object]
impl Tank {
    pub fn fill(&self) {}
}

#[tcl_runtime::object]
impl Tank {
    pub fn drain(&self) {}
}

fn main() {}
