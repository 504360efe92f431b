//! Where a curve meets a shape, by branch and bound on enclosures.
//!
//! Pairs of cells are halved until they are apart, or hold one simple `root`. What is left when
//! rounding hides the gap, or when the work runs out, is kept (`isolate`). Each cluster of such
//! leftovers is then a tangency, an overlap, or undecided (`classify`). So no root is lost in silence.

mod classify;
mod isolate;
mod root;

pub(crate) use isolate::isolate;
pub(crate) use root::Root;

use crate::cluster::clusters;
use crate::contact::{Contact, Meeting};
use crate::system::System;
use implicitize_base::{Control, Result};
use implicitize_geometry::length;

/// The most pairs of cells that may be open at once. That allows about 30,000 roots, or two curves
/// that run a billionth of their size apart, in some 100 MB.
const MAX_OPEN: usize = 1 << 16;

/// All contacts of a system whose first sheet is a curve.
pub(crate) fn contacts(system: &System<'_>, control: &Control) -> Result<Vec<Contact>> {
    let found = isolate(system, system.domain(), MAX_OPEN, control)?;
    let mut contacts = Vec::new();
    for cluster in clusters(found.leftovers, |leftover| leftover.region) {
        control.check()?;
        contacts.extend(classify::contact(system, &cluster, &found.roots));
    }
    for root in &found.roots {
        let at = [root.state.x, 0.0];
        let jet = system.first.jet(at);
        let error = length(&system.first.noise(at)) + length(&jet.derivatives[0]) * root.error.x;
        // On a steep curve the point is known better than its parameter can show.
        let point = jet.point - jet.derivatives[0] * root.shortfall.x;
        let meeting = Meeting::numerical(Some(point), system.meeting(&root.state).sites);
        contacts.push(Contact::point(meeting, Some(1)).within(4.0 * error));
    }
    Ok(contacts)
}
