//! `trace`.

use crate::engine::Frame;
use crate::engine::command::{Builtin, Prefix};
use crate::engine::variable::{Action, Callback, Name, Operation, Scope, Trace, VarCell};
use crate::facility::trace::Moment;
use crate::text::option::{choose, choose_exact};
use crate::value::{Exception, Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[Builtin::framed("trace", trace)];

#[derive(Clone, Copy)]
enum Request {
    Add,
    Info,
    Remove,
}

/// What is traced, and how its operations are written.
#[derive(Clone, Copy)]
enum Subject {
    Command(&'static [(&'static str, Moment)]),
    Variable,
    /// A variable, in the old form of the command, where each operation is a letter.
    LetteredVariable,
}

/// Each has the subject that it implies, if it is one of the old forms.
const REQUESTS: &[(&str, (Request, Option<&str>))] = &[
    ("add", (Request::Add, None)),
    ("info", (Request::Info, None)),
    ("remove", (Request::Remove, None)),
    ("variable", (Request::Add, Some("trace variable"))),
    ("vdelete", (Request::Remove, Some("trace vdelete"))),
    ("vinfo", (Request::Info, Some("trace vinfo"))),
];

macro_rules! rows {
    ($word:literal) => {
        [
            concat!("trace add ", $word),
            concat!("trace info ", $word),
            concat!("trace remove ", $word),
        ]
    };
}

/// Each has its rows of the signature table, in the order of [`Request`].
const SUBJECTS: &[(&str, ([&str; 3], Subject))] = &[
    ("execution", (rows!("execution"), Subject::Command(EXECUTION))),
    ("command", (rows!("command"), Subject::Command(NAMING))),
    ("variable", (rows!("variable"), Subject::Variable)),
];

const EXECUTION: &[(&str, Moment)] = &[
    ("enter", Moment::Enter),
    ("leave", Moment::Leave),
    ("enterstep", Moment::EnterStep),
    ("leavestep", Moment::LeaveStep),
];

const NAMING: &[(&str, Moment)] = &[("delete", Moment::Delete), ("rename", Moment::Rename)];

const OPERATIONS: &[(&str, Operation)] = &[
    ("array", Operation::Array),
    ("read", Operation::Read),
    ("unset", Operation::Unset),
    ("write", Operation::Write),
];

const LETTERS: &[(char, Operation)] = &[
    ('r', Operation::Read),
    ('w', Operation::Write),
    ('u', Operation::Unset),
    ('a', Operation::Array),
];

fn trace(frame: &Frame, args: &[Value]) -> Outcome {
    args.iter().try_for_each(Value::check_text)?;
    let (request, old_form) = choose(&args[0], "option", REQUESTS)?;
    let (row, subject, args) = match (old_form, &args[1..]) {
        (Some(row), args) => (row, Subject::LetteredVariable, args),
        (None, []) => return Err(Exception::wrong_args(request.row())),
        (None, [subject, args @ ..]) => {
            let (rows, subject) = choose(subject, "option", SUBJECTS)?;
            (rows[request as usize], subject, args)
        }
    };
    if args.len() != if let Request::Info = request { 1 } else { 3 } {
        return Err(Exception::wrong_args(row));
    }
    match subject {
        Subject::Command(moments) => on_command(frame, request, moments, args),
        Subject::Variable => on_variable(frame, request, false, args),
        Subject::LetteredVariable => on_variable(frame, request, true, args),
    }
}

impl Request {
    fn row(self) -> &'static str {
        match self {
            Request::Add => "trace add",
            Request::Info => "trace info",
            Request::Remove => "trace remove",
        }
    }
}

fn on_command(
    frame: &Frame,
    request: Request,
    table: &[(&str, Moment)],
    args: &[Value],
) -> Outcome {
    let mut moments = args.get(1).map_or(Ok(Vec::new()), |list| read_operations(list, table))?;
    moments.sort_by_key(|moment| *moment as u8);
    let command = frame.command_named(&args[0])?;
    match request {
        Request::Add => command.add_trace(frame.vm(), moments, Prefix::new(args[2].clone())),
        Request::Remove => {
            command.remove_trace(|it| it.moments == moments && it.prefix.script == args[2]);
        }
        Request::Info => {
            let traces = command.traces();
            let shown = traces
                .iter()
                .rev()
                .filter(|it| table.iter().any(|row| it.moments.contains(&row.1)));
            let described = shown.map(|trace| {
                let names = trace.moments.iter().map(|moment| moment.name().into()).collect();
                Value::from(vec![names, trace.prefix.script.clone()])
            });
            return Ok(described.collect());
        }
    }
    Ok(Value::EMPTY)
}

fn on_variable(frame: &Frame, request: Request, lettered: bool, args: &[Value]) -> Outcome {
    let mut operations = match args.get(1) {
        Some(letters) if lettered => read_letters(letters)?,
        Some(list) => read_operations(list, OPERATIONS)?,
        None => Vec::new(),
    };
    operations.sort_by_key(|operation| *operation as u8);
    if let Request::Add = request {
        let callback = Callback::Script { prefix: Prefix::new(args[2].clone()), lettered };
        let place = Name::parse(&args[0], |name| frame.place(name, Action::Trace))?;
        place.cell.borrow_mut().add_trace(Trace::new(operations, callback));
        return Ok(Value::EMPTY);
    }
    let Ok(place) = Name::parse(&args[0], |name| frame.locate(name, Scope::Frame, false)) else {
        return Ok(Value::EMPTY);
    };
    if let Request::Info = request {
        return Ok(describe(&place.cell, lettered));
    }
    let matches = |it: &Trace| it.operations == operations && it.script() == Some(&args[2]);
    place.cell.borrow_mut().remove_trace(|trace| matches(trace));
    Ok(Value::EMPTY)
}

/// The operations and script of each trace. Those that are written in Rust are left out.
fn describe(cell: &VarCell, lettered: bool) -> Value {
    let var = cell.borrow();
    let described = var.traces().iter().rev().filter_map(|trace| {
        let letters = LETTERS.iter().filter(|(_, it)| trace.operations.contains(it));
        let operations = match lettered {
            true => letters.map(|(letter, _)| letter).collect::<String>().into(),
            false => trace.operations.iter().map(|operation| operation.name().into()).collect(),
        };
        Some(Value::from(vec![operations, trace.script()?.clone()]))
    });
    described.collect()
}

/// The operations that a list names, each once.
fn read_operations<T: Copy + PartialEq>(list: &Value, table: &[(&str, T)]) -> Outcome<Vec<T>> {
    let words = list.list()?;
    if words.is_empty() {
        let names: Vec<_> = table.iter().map(|(name, _)| *name).collect();
        let (most, last) = names.split_at(names.len() - 1);
        let comma = if most.len() > 1 { "," } else { "" };
        let choices = format!("{}{comma} or {}", most.join(", "), last[0]);
        return Err(error!("bad operation list \"\": must be one or more of {choices}")
            .with_code(["TCL", "OPERATION", "TRACE", "NOOPS"]));
    }
    let mut named = 0u8;
    for word in words {
        let operation = choose_exact(word, "operation", table)?;
        named |= table.iter().position(|row| row.1 == operation).map_or(0, |place| 1 << place);
    }
    let is_named = |(place, _): &(usize, _)| named & (1 << place) != 0;
    Ok(table.iter().enumerate().filter(is_named).map(|(_, row)| row.1).collect())
}

fn read_letters(letters: &Value) -> Outcome<Vec<Operation>> {
    let text = letters.text();
    if text.is_empty() || !text.chars().all(|given| LETTERS.iter().any(|it| it.0 == given)) {
        return Err(error!("bad operations \"{letters}\": should be one or more of rwua")
            .with_code(["TCL", "OPERATION", "TRACE", "BADOPS"]));
    }
    Ok(LETTERS.iter().filter(|(letter, _)| text.contains(*letter)).map(|it| it.1).collect())
}
