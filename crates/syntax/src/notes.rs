//! Notes on how a text was read.

use implicitize_base::Control;

/// The most notes about one text.
const MAX_NOTES: usize = 20;

/// Gives each note once.
pub(crate) struct Notes<'a> {
    pub control: &'a Control,
    given: Vec<String>,
}

impl<'a> Notes<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, given: Vec::new() }
    }

    pub fn once(&mut self, note: String) {
        if self.given.len() <= MAX_NOTES && !self.given.contains(&note) {
            let more = "more places are read in ways like those above";
            self.control.note(if self.given.len() < MAX_NOTES { &note } else { more });
            self.given.push(note);
        }
    }
}
