//! Turning nodes into a program.

use tcl_syntax::lower::{Change, Local, Node, Place, Primitive, Statement, Unit, wrapping};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::{Instruction, Op, Program, Register};

/// How many nodes a program may stand for, which also bounds the recursion that writes it.
const MOST_NODES: usize = 240;

/// A program in the making.
pub(crate) struct Writer<'u> {
    unit: &'u Unit,
    program: Program,
    loaded: Vec<(Local, Register)>,
    nodes: usize,
    /// How many closures it stands for.
    closures: usize,
}

impl<'u> Writer<'u> {
    pub(crate) fn new(unit: &'u Unit) -> Writer<'u> {
        Writer { unit, program: Program::default(), loaded: Vec::new(), nodes: 0, closures: 0 }
    }

    /// The program for as much of a chain as can have one, and how many of its steps that is.
    pub(crate) fn chain(
        mut self,
        first: &Node,
        rest: &[(BinaryOp, Node)],
    ) -> Option<(Program, usize)> {
        (rest.len() > 1 || [first, &rest.first()?.1].iter().any(|it| is_compound(it)))
            .then_some(())?;
        if self.tentatively(|this| this.steps(first, rest, false)) {
            return self.finish().map(|program| (program, rest.len()));
        }
        // The closures go on from a part of it, so no mask can be counted on.
        (self.loaded, self.nodes, self.closures) = Default::default();
        self.program.result = self.value(first)?;
        let taken = rest.iter().take_while(|(op, right)| {
            self.tentatively(|this| this.binary(*op, this.program.result, right, false))
        });
        let taken = taken.count();
        self.finish().filter(|_| taken > 0).map(|program| (program, taken))
    }

    /// The program for as many of these commands as can have one, and how many that is.
    pub(crate) fn commands(mut self, statements: &[Statement]) -> Option<(Program, usize)> {
        let stores = |it: &&Statement| matches!(it.node, Node::Set(..) | Node::Change(..));
        let taken = statements.iter().take_while(stores);
        let taken = taken.take_while(|it| self.tentatively(|this| this.value(&it.node))).count();
        self.finish().filter(|_| taken > 1).map(|program| (program, taken))
    }

    /// The program, if it is quicker. A closure takes as long as two instructions, and starting as four.
    fn finish(self) -> Option<Program> {
        let mut program = self.program;
        for register in program.stores.iter().map(|it| it.1).chain([program.result]) {
            program.instructions.get_mut(usize::from(register).checked_sub(1)?)?.is_exact = true;
        }
        (2 * self.closures > 4 + program.instructions.len() + program.stores.len())
            .then_some(program)
    }

    /// Adds all that `write` does as the new result, or nothing. Says which.
    fn tentatively(&mut self, write: impl FnOnce(&mut Self) -> Option<Register>) -> bool {
        let (length, stores) = (self.program.instructions.len(), self.program.stores.clone());
        let written = write(self).inspect(|result| self.program.result = *result);
        if written.is_none() {
            self.program.instructions.truncate(length);
            self.program.stores = stores;
        }
        written.is_some()
    }

    fn value(&mut self, node: &Node) -> Option<Register> {
        self.bits(node, false)
    }

    fn steps(&mut self, first: &Node, rest: &[(BinaryOp, Node)], wraps: bool) -> Option<Register> {
        (rest.len() < MOST_NODES).then_some(())?;
        let wraps = wrapping(rest, wraps);
        let first = self.bits(first, wraps[0])?;
        let mut steps = rest.iter().zip(&wraps[1..]);
        steps.try_fold(first, |left, ((op, right), wraps)| self.binary(*op, left, right, *wraps))
    }

    /// A node's value, or only its low bits if it `wraps`.
    fn bits(&mut self, node: &Node, wraps: bool) -> Option<Register> {
        self.nodes += 1;
        self.closures += match node {
            Node::Int(_) | Node::Get(_) | Node::Block(_) | Node::Chain(..) => 0,
            Node::Set(..) | Node::Primitive(..) => 2,
            _ => 1,
        };
        match node {
            _ if self.nodes > MOST_NODES => None,
            Node::Int(int) => self.add(Op::Or, 0, 0, *int),
            Node::Get(Place { variable, key: None }) => self.variable(*variable),
            Node::Block(block) if let [only] = block.statements.as_slice() => {
                self.bits(&only.node, wraps)
            }
            Node::Chain(first, rest) => self.steps(first, rest, wraps),
            Node::Unary(UnaryOp::BitNot, operand) => {
                self.with_constant(Op::Xor, operand, -1, wraps)
            }
            Node::Unary(UnaryOp::Minus, operand) => self.with_constant(Op::Mul, operand, -1, false),
            Node::Normalise(operand) => self.with_constant(Op::Or, operand, 0, wraps),
            Node::Function(function, args) if let [arg] = args.as_slice() => {
                let name = self.unit.builtins[*function].strip_prefix("tcl::mathfunc::")?;
                matches!(name, "int" | "wide").then_some(())?;
                self.with_constant(Op::Or, arg, 0, true)
            }
            Node::Primitive(Primitive::Lindex, args) => {
                let Node::Get(Place { variable, key: None }) = args[0] else { return None };
                self.stored(variable).is_none().then_some(())?;
                let index = self.value(&args[1])?;
                self.add(Op::Item, index, 0, variable.0 as i64)
            }
            Node::Set(Place { variable, key: None }, value) => {
                self.value(value).map(|register| self.store(*variable, register))
            }
            Node::Change(Change::Incr, Place { variable, key: None }, amount) => {
                let (amount, constant) = self.operand(&amount[0], false)?;
                let old = self.variable(*variable)?;
                self.add(Op::Add, old, amount, constant).map(|sum| self.store(*variable, sum))
            }
            _ => None,
        }
    }

    fn with_constant(
        &mut self,
        op: Op,
        left: &Node,
        constant: i64,
        wraps: bool,
    ) -> Option<Register> {
        let left = self.bits(left, wraps)?;
        self.add(op, left, 0, constant)
    }

    fn operand(&mut self, node: &Node, wraps: bool) -> Option<(Register, i64)> {
        if let Node::Int(int) = node { Some((0, *int)) } else { Some((self.bits(node, wraps)?, 0)) }
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: Register,
        right: &Node,
        wraps: bool,
    ) -> Option<Register> {
        let (right_wraps, op) = (wraps && op.keeps_low_bits(), Op::of(op, wraps)?);
        self.closures += 1;
        let is_named = self.program.stores.iter().any(|it| it.1 == left);
        if let (Op::And, Node::Int(mask), Some(last)) =
            (op, right, self.program.instructions.last_mut())
            && last.to == left
            && !(is_named || matches!(last.op, Op::Load | Op::Item))
        {
            last.mask &= mask;
            return Some(left);
        }
        let (right, constant) = self.operand(right, right_wraps)?;
        self.add(op, left, right, constant)
    }

    fn stored(&self, variable: Local) -> Option<Register> {
        self.program.stores.iter().find(|it| it.0 == variable).map(|it| it.1)
    }

    fn variable(&mut self, variable: Local) -> Option<Register> {
        let loaded = || self.loaded.iter().find(|it| it.0 == variable).map(|it| it.1);
        self.stored(variable).or_else(loaded).or_else(|| {
            let register = self.add(Op::Load, 0, 0, variable.0 as i64)?;
            self.loaded.push((variable, register));
            Some(register)
        })
    }

    fn store(&mut self, variable: Local, register: Register) -> Register {
        self.program.stores.retain(|it| it.0 != variable);
        self.program.stores.push((variable, register));
        register
    }

    fn add(&mut self, op: Op, left: Register, right: Register, constant: i64) -> Option<Register> {
        let to = Register::try_from(self.program.instructions.len() + 1).ok()?;
        let instruction = Instruction { op, to, left, right, is_exact: false, constant, mask: -1 };
        self.program.instructions.push(instruction);
        Some(to)
    }
}

fn is_compound(node: &Node) -> bool {
    matches!(node, Node::Chain(..) | Node::Unary(..) | Node::Block(_))
}

impl Op {
    fn of(op: BinaryOp, wraps: bool) -> Option<Op> {
        Some(match op {
            BinaryOp::Add if wraps => Op::LowAdd,
            BinaryOp::Sub if wraps => Op::LowSub,
            BinaryOp::Mul if wraps => Op::LowMul,
            BinaryOp::Shl if wraps => Op::LowShl,
            BinaryOp::Add => Op::Add,
            BinaryOp::Sub => Op::Sub,
            BinaryOp::Mul => Op::Mul,
            BinaryOp::Div => Op::Div,
            BinaryOp::Rem => Op::Rem,
            BinaryOp::Shl => Op::Shl,
            BinaryOp::Shr => Op::Shr,
            BinaryOp::BitAnd => Op::And,
            BinaryOp::BitOr => Op::Or,
            BinaryOp::BitXor => Op::Xor,
            _ => return None,
        })
    }
}
