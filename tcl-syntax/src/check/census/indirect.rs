//! Variables whose value is used as the name of another, though it is evidently no name.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::{Census, Occurrence, Owner, Variable};
use crate::name;

/// How many uses of a variable are searched for each of its uses as a name.
const MOST_USES: usize = 100;

impl Census<'_> {
    pub(super) fn check_indirect(&mut self) {
        let found = self
            .indirect
            .iter()
            .filter_map(|&(holder, at)| Some((at, self.value_for_name(holder, at)?)));
        self.report(found.collect());
    }

    /// `used` takes the value of `holder`, or of an element of it, for a name.
    fn value_for_name(&self, holder: Variable, used: Occurrence) -> Option<Finding> {
        let written =
            used.at.of(&self.sources.text).strip_prefix('$').filter(|_| !used.is_element)?;
        let uses = &self.uses(holder)[..self.uses(holder).len().min(MOST_USES)];
        let load = uses.iter().find(|it| it.at == used.at).filter(|it| it.name.is_some())?;
        let same = || uses.iter().filter(|it| it.name == load.name);
        // One variable may serve a loop over names and another over numbers.
        if used.in_loop && same().any(|it| it.usage == Use::Receive) {
            return None;
        }
        let (evidence, note) = same().find_map(|it| Some((it, self.shows_data(it, used)?)))?;
        let message = "a value is passed where the name of a variable is wanted";
        let finding = Finding::warning(Check::ValueForName, used.at, message)
            .because(format!("the variable used here is the one whose name `{written}` holds"))
            .note(evidence.at, note)
            .help(format!("write `{written}`, without the `$`"));
        Some(finding)
    }

    /// How `other`, a use of the variable that holds the name, shows that it holds no name.
    fn shows_data(&self, other: &Occurrence, used: Occurrence) -> Option<&'static str> {
        let is_variable = |word| self.variables.contains_key(&(Owner::Frame(used.unit), word));
        let between = self.sources.text.get(used.at.end..other.at.start).filter(|it| it.len() < 80);
        match (other.usage, other.value) {
            (Use::Read, _) if self.program.data_words.contains(&other.at) => {
                Some("it is used as a number or a list here")
            }
            (Use::Increment, _) | (Use::Append | Use::Write, Operand::Known(Value::Data)) => {
                Some("it is given a number or a list here")
            }
            // The empty text often stands for no name yet.
            (Use::Write, Operand::Known(Value::Text(word)))
                if word.is_data && !self.text(word).is_empty() =>
            {
                Some("it is given a number or a list here")
            }
            (Use::Write, Operand::Known(Value::Text(word)))
                if !word.is_data
                    && name::is_simple(self.text(word))
                    && !is_variable(word)
                    && used.writes()
                    && !self.reads_by_name(used) =>
            {
                Some("it is given a word here that names no variable")
            }
            (Use::Append, _) if used.usage == Use::Append => Some("it is itself added to here"),
            (Use::Read, _)
                if used.usage == Use::Write
                    && between.is_some_and(|it| {
                        !it.contains(['\n', ';', '}'])
                            && !it.trim_end().ends_with("set")
                            && it.contains('[')
                    })
                    && !self.reads_by_name(used) =>
            {
                Some("the new value is made from it")
            }
            (Use::Read, _)
                if other.at > used.at
                    && other.unit == used.unit
                    && matches!(used.usage, Use::Write | Use::Increment | Use::Append)
                    && !self.program.name_words.contains(&other.at)
                    && !sounds_like_a_name(used.at.of(&self.sources.text))
                    && !self.reads_by_name(used) =>
            {
                Some("it is read here, as if that had set it")
            }
            _ => None,
        }
    }

    /// Whether the body also reads back, or links, the variable that `used` names.
    fn reads_by_name(&self, used: Occurrence) -> bool {
        let (source, unit) = (&self.sources.text, &self.program.units[used.unit.index()]);
        let mut befores = unit.text.of(source).split(used.at.of(source)).take(MOST_USES);
        befores.any(|it| {
            ["[set ", "variable ", "global ", "exists ", "upvar 0 ", "upvar #0 "]
                .iter()
                .any(|end| it.ends_with(end))
        })
    }
}

/// Whether a variable is called as those are that hold the names of others.
fn sounds_like_a_name(holder: &str) -> bool {
    let holder = holder.to_lowercase();
    holder.len() < 3
        || ["var", "name", "token", "key", "opt", "attr", "ref", "field"]
            .iter()
            .any(|it| holder.contains(it))
}
