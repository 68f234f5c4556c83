//! Finding a package among the embedded files, which comes before any search of the disk.

use super::{Origin, Registry, Requirement, index, module};
use crate::engine::Frame;
use crate::system::files;
use crate::value::Outcome;

/// Has the embedded files offer a package, if they have a version that suits.
///
/// The script's own paths go first, since it may choose among several folders with them. Then come
/// the folders that the macros found.
pub(super) fn find(
    registry: &Registry,
    frame: &Frame,
    name: &str,
    wanted: &[Requirement],
) -> Outcome<()> {
    let (vm, programs) = (frame.vm(), files::programs(frame.vm()));
    let is_offered = || {
        let mut offers = registry.offers(name).into_iter();
        offers.any(|it| it.origin != Origin::Installed && Requirement::any(wanted, &it.version))
    };
    if programs.is_empty() || vm.is_safe() || is_offered() {
        return Ok(());
    }
    let is_embedded = |folder: &str| files::locate(vm, folder).is_ok_and(|it| it.is_embedded());
    module::find(vm, name, module::folders(vm).iter().filter(|folder| is_embedded(folder)));
    if !is_offered() {
        index::find_packages(frame, is_embedded)?;
    }
    if !is_offered() {
        module::find(vm, name, programs.iter().flat_map(|program| program.module_roots));
    }
    if is_offered() {
        return Ok(());
    }
    let indexes = programs.iter().flat_map(|program| program.indexes).rev();
    let mut offering = indexes.filter(|(offered, _)| offered.is_none_or(|offered| offered == name));
    offering.try_for_each(|(_, folder)| index::read_packages(frame, folder))
}
