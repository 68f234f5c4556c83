//! Which channels an interpreter can name.

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::standard::{Sink, Stream, release_stdout};
use super::{Access, Buffering, Channel, Device, Direction, Translation};
use crate::engine::{Frame, Vm};
use crate::system::{family, pipeline, posix};
use crate::value::{Exception, Outcome, Value, error};

/// The channels of a family of interpreters.
#[derive(Default)]
pub(crate) struct Pool {
    standard: [RefCell<Option<Rc<Channel>>>; 3],
    /// Files and pipes, by number.
    others: RefCell<Vec<Weak<Channel>>>,
    /// No number below this one is free.
    lowest_free: Cell<usize>,
    /// How many channels have been made.
    serials: Cell<u64>,
    /// How many handlers have been given a handle.
    handles: Cell<u64>,
}

/// The channels of one interpreter.
#[derive(Default)]
struct Table {
    open: RefCell<HashMap<String, Rc<Channel>>>,
    /// The standard channels are entered when the table is first used.
    stocked: Cell<bool>,
}

impl Pool {
    pub(super) fn next_serial(&self) -> u64 {
        self.serials.replace(self.serials.get() + 1)
    }

    /// Every file, pipe and standard channel that is open.
    fn all(&self) -> Vec<Rc<Channel>> {
        let standard = self.standard.iter().filter_map(|slot| slot.borrow().clone());
        let others = self.others.borrow();
        let all = standard.chain(others.iter().filter_map(Weak::upgrade));
        all.filter(|channel| channel.access.get().is_some()).collect()
    }

    /// Makes a channel, named by the lowest number that is free, as the system's files are.
    fn add(&self, make: impl FnOnce(String) -> Rc<Channel>) -> Rc<Channel> {
        let mut others = self.others.borrow_mut();
        let is_free =
            |slot: &Weak<Channel>| slot.upgrade().is_none_or(|old| old.holders.get() == 0);
        let index = (self.lowest_free.get()..others.len())
            .find(|&index| is_free(&others[index]))
            .unwrap_or(others.len());
        self.lowest_free.set(index + 1);
        let channel = make(format!("file{}", index + Stream::ALL.len()));
        if index == others.len() {
            others.push(Weak::new());
        }
        others[index] = Rc::downgrade(&channel);
        channel
    }

    /// Lets the number of a channel that has been closed be used again.
    fn release(&self, channel: &Channel) {
        if let Some(Ok(number)) = channel.name.strip_prefix("file").map(str::parse::<usize>) {
            self.lowest_free.update(|lowest| lowest.min(number - Stream::ALL.len()));
        }
    }
}

impl Table {
    fn enter(&self, channel: Rc<Channel>) {
        channel.holders.update(|holders| holders + 1);
        let replaced = self.open.borrow_mut().insert(channel.name.clone(), channel);
        replaced.inspect(|channel| channel.holders.update(|holders| holders - 1));
    }

    fn remove(&self, channel: &Rc<Channel>) {
        let removed = self.open.borrow_mut().remove(&channel.name);
        removed.inspect(|channel| channel.holders.update(|holders| holders - 1));
    }

    /// The channels, oldest first.
    fn all(&self) -> Vec<Rc<Channel>> {
        let mut all: Vec<_> = self.open.borrow().values().cloned().collect();
        all.sort_unstable_by_key(|channel| channel.serial);
        all
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        for channel in self.all() {
            channel.holders.set(channel.holders.get().saturating_sub(1));
        }
    }
}

fn table(vm: &Vm) -> Rc<Table> {
    let table = vm.state::<Table>();
    if !table.stocked.replace(true) && !vm.is_safe() {
        Stream::ALL.into_iter().for_each(|stream| table.enter(standard(vm, stream)));
    }
    table
}

/// One of the family's standard channels, whether or not `vm` can name it.
pub(crate) fn standard(vm: &Vm, stream: Stream) -> Rc<Channel> {
    let make = || {
        let (direction, buffering) = match stream {
            Stream::Stdin => (Direction::Read, Buffering::Line),
            Stream::Stdout => (Direction::Write, Buffering::Automatic),
            Stream::Stderr => (Direction::Write, Buffering::None),
        };
        let (name, access) = (stream.name().into(), Access::Only(direction));
        let channel = Channel::new(vm, name, stream, access);
        channel.output.borrow_mut().buffering = buffering;
        channel
    };
    family(vm).channels.standard[stream as usize].borrow_mut().get_or_insert_with(make).clone()
}

/// Keeps the standard channels open for `vm`, even if a child of it closes them.
pub(crate) fn hold_standard(vm: &Vm) {
    table(vm);
}

/// A name that no handler in the family has.
pub(super) fn new_handle(vm: &Vm, kind: &str) -> Value {
    let handles = &family(vm).channels.handles;
    format!("{kind}{}", handles.replace(handles.get() + 1)).into()
}

/// Gives the interpreter a channel that has its name already.
pub(super) fn open_as(vm: &Vm, name: String, device: impl Device, access: Access) -> Rc<Channel> {
    let channel = Channel::new(vm, name, device, access);
    table(vm).enter(channel.clone());
    channel
}

/// Gives the interpreter a channel on a file or a pipe. If the script has closed a standard
/// channel, the new one takes its place.
pub(crate) fn open(vm: &Vm, device: impl Device, access: Access) -> Rc<Channel> {
    let (table, pool) = (table(vm), &family(vm).channels);
    let make = |name| Channel::new(vm, name, device, access);
    let is_closed = |slot: &RefCell<Option<Rc<Channel>>>| {
        slot.borrow().as_ref().is_some_and(|channel| channel.access.get().is_none())
    };
    let channel = match pool.standard.iter().position(is_closed).filter(|_| !vm.is_safe()) {
        Some(index) => {
            let channel = make(Stream::ALL[index].name().into());
            pool.standard[index].replace(Some(channel.clone()));
            channel
        }
        None => pool.add(make),
    };
    table.enter(channel.clone());
    channel
}

/// The channel with this name.
pub(crate) fn find(vm: &Vm, name: &Value) -> Outcome<Rc<Channel>> {
    find_named(vm, &name.text())
}

/// As [`find`], for a name that is not a value.
pub(crate) fn find_named(vm: &Vm, name: &str) -> Outcome<Rc<Channel>> {
    let found = table(vm).open.borrow().get(name).cloned();
    found.ok_or_else(|| unknown(name))
}

#[cold]
fn unknown(name: &str) -> Exception {
    error!("can not find channel named \"{name}\"").with_code(["TCL", "LOOKUP", "CHANNEL", name])
}

/// The names of the interpreter's channels.
pub(crate) fn names(vm: &Vm) -> Vec<String> {
    table(vm).all().iter().map(|channel| channel.name.clone()).collect()
}

/// Takes a channel from the interpreter, and closes it unless another has it too.
pub(crate) fn close(frame: &Frame, channel: &Rc<Channel>) -> Outcome<()> {
    let vm = frame.vm();
    table(vm).remove(channel);
    family(vm).events.forget_channel(vm, channel);
    if channel.holders.get() > 0 {
        return Ok(());
    }
    family(vm).channels.release(channel);
    channel.close(frame)
}

/// `interp share`.
pub(crate) fn share(from: &Vm, name: &Value, to: &Vm) -> Outcome<()> {
    table(to).enter(find(from, name)?);
    Ok(())
}

/// `interp transfer`.
pub(crate) fn transfer(from: &Vm, name: &Value, to: &Vm) -> Outcome<()> {
    let channel = find(from, name)?;
    table(from).remove(&channel);
    family(from).events.forget_channel(from, &channel);
    table(to).enter(channel);
    Ok(())
}

/// Sends standard output or standard error to a writer. A safe interpreter gains the channel.
pub(crate) fn redirect(vm: &Vm, stream: Stream, writer: Box<dyn Write>) {
    vm.ignore(settle(vm));
    let channel = standard(vm, stream);
    channel.device.replace(Rc::new(Sink(RefCell::new(writer))));
    // A writer gets what `writeln!` would give it, on any system.
    if cfg!(windows) {
        channel.output.borrow_mut().translation = Translation::Lf;
    }
    channel.access.set(Some(Access::Only(Direction::Write)));
    table(vm).enter(channel);
}

/// Sees standard output and standard error delivered, when control goes back to the host.
pub(crate) fn settle(vm: &Vm) -> Outcome<()> {
    let flush = |stream: Stream| {
        let flushed = standard(vm, stream).device().flush();
        flushed.map_err(|cause| {
            posix::failure(format_args!("error flushing \"{}\"", stream.name()), cause)
        })
    };
    let settled = match vm.existing_state::<Table>() {
        Some(_) => {
            if pipeline::is_relaying(vm) {
                vm.ignore(vm.enter(pipeline::relay));
            }
            flush(Stream::Stdout).and(flush(Stream::Stderr))
        }
        None => Ok(()),
    };
    release_stdout();
    settled
}

/// Writes what every channel has buffered, because the host may now end its process. As in tclsh,
/// it does not wait for a channel that was told never to wait.
pub(crate) fn flush_all(frame: &Frame) {
    // Channels that are written in Tcl are in no pool.
    let own = table(frame.vm()).all();
    for channel in own.into_iter().chain(family(frame.vm()).channels.all()) {
        frame.vm().ignore(channel.flush(frame));
        channel.hand_over(frame);
    }
}

/// Writes a line to the interpreter's `stderr`, if it has one.
pub(crate) fn log(frame: &Frame, message: &str) {
    let stderr = find_named(frame.vm(), "stderr");
    frame.vm().ignore(stderr.and_then(|stderr| stderr.write(frame, &message.into(), "\n")));
}
