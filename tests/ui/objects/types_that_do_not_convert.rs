struct Tank(i64);
struct Litres(i64);

#[tcl_runtime::object]
impl Tank {
    pub fn fill(&mut self, litres: Litres) {
        self.0 += litres.0;
    }

    pub fn level(&self) -> Litres {
        Litres(self.0)
    }
}

fn main() {}
