//! A text cut into rows: its lines without comments, or the tuples in them.

use crate::cells::cells;
use crate::numbers::{Entries, is_spreadsheet_error};

/// The lines that show whether rows are written as tuples.
const SAMPLED_LINES: usize = 50;

const BRACKETS: [char; 6] = ['(', '[', '{', ')', ']', '}'];

/// The rows of a text. Each is a slice of it, so that an error can point at its place.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    text: &'a str,
    /// Whether rows stand in brackets, as in `(0, 1), (2, 3)` or `[[0, 1], [2, 3]]`.
    pub are_tuples: bool,
}

impl<'a> Rows<'a> {
    pub fn of(text: &'a str, entries: Entries) -> Self {
        let (mut tuples, mut plain) = (0, 0);
        for line in lines(text).take(SAMPLED_LINES) {
            // A label or a unit may have brackets too, but then the numbers stand outside them.
            let numeric: Vec<_> =
                pieces(line).take(SAMPLED_LINES).filter(|p| has_number(p.text, entries)).collect();
            if numeric.iter().any(|piece| !piece.is_bracketed) {
                plain += 1;
            } else if !numeric.is_empty() {
                tuples += 1;
            }
        }
        Self { text, are_tuples: tuples > 0 && tuples >= plain }
    }

    pub fn iter(self) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        if !self.are_tuples {
            return Box::new(lines(self.text));
        }
        let is_row = |piece: &Piece<'_>| !is_blank(piece.text) && !piece.is_label();
        Box::new(lines(self.text).flat_map(pieces).filter(is_row).map(|piece| piece.text.trim()))
    }

    /// The last of the comments that start the text. It may be a header.
    pub fn leading_comment(self) -> Option<&'a str> {
        self.text.lines().filter(|line| !is_blank(line)).map_while(comment).last()
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    let has_content = |line: &&str| !is_blank(line) && comment(line).is_none();
    text.lines().filter(has_content).map(without_remark)
}

fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || ",;|\"\u{1a}".contains(c))
}

/// The text of a line that is a comment.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let text = ["#", "//", "%", "```"].into_iter().find_map(|mark| line.strip_prefix(mark))?;
    (!starts_with_error(line)).then_some(text)
}

/// Whether `text` starts with a spreadsheet's error, which looks like a comment.
fn starts_with_error(text: &str) -> bool {
    let end = text.find([',', ';', '|', '\t', ' ', ')', ']']).unwrap_or(text.len());
    let (cell, rest) = text.split_at(end);
    let is_banner = cell.ends_with('#') && !rest.starts_with([',', ';', '|', '\t']);
    is_spreadsheet_error(cell) && !is_banner
}

/// The line without a comment that follows its numbers.
fn without_remark(line: &str) -> &str {
    if !line.as_bytes().contains(&b'#') && !line.as_bytes().contains(&b'%') {
        return line;
    }
    let starts_remark = |&(at, mark): &(usize, &str)| {
        let (before, after) = line.split_at(at);
        let follows_blank = before.ends_with(char::is_whitespace);
        if mark == "%" {
            return follows_blank && after[1..].trim_start().starts_with(char::is_alphabetic);
        }
        let follows_digit = before.ends_with(|c: char| c.is_ascii_digit());
        let is_in_header = after[1..].starts_with([',', ';', '|', '\t']);
        (follows_blank || follows_digit) && !is_in_header && !starts_with_error(after)
    };
    line.match_indices(['#', '%']).find(starts_remark).map_or(line, |(at, _)| &line[..at])
}

/// The text between two neighbouring brackets, or the ends of its line.
struct Piece<'a> {
    text: &'a str,
    is_bracketed: bool,
    /// Whether it starts the line and a bracket opens after it.
    is_prefix: bool,
}

impl Piece<'_> {
    /// Whether it is the `P1` of `P1 (0, 1)`, or the `points =` before a list.
    fn is_label(&self) -> bool {
        self.is_prefix && self.text.trim_start().starts_with(char::is_alphabetic)
    }
}

/// The pieces of a line. Round brackets that hold one value, as in `(1+2j)` or `sqrt(2)`, cut nothing.
fn pieces(line: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut start = 0;
    let mut has_opened = false;
    std::iter::from_fn(move || {
        let rest = line.get(start..)?;
        let end = next_cut(rest);
        let opens = rest[end..].starts_with(&BRACKETS[..3]);
        let piece = Piece {
            text: &rest[..end],
            is_bracketed: has_opened && !opens,
            is_prefix: start == 0 && opens,
        };
        has_opened = opens;
        start += end + 1;
        Some(piece)
    })
}

/// The position of the first bracket that belongs to a tuple or a list, or the end of the text.
fn next_cut(text: &str) -> usize {
    let mut from = 0;
    while let Some(at) = text[from..].find(BRACKETS).map(|at| from + at) {
        let inside = text[at..].strip_prefix('(').and_then(|rest| {
            let end = rest.find(BRACKETS)?;
            rest[end..].starts_with(')').then(|| &rest[..end])
        });
        match inside {
            Some(inside) if !is_tuple(inside) => from = at + inside.len() + 2,
            _ => return at,
        }
    }
    text.len()
}

fn is_tuple(inside: &str) -> bool {
    let words = || cells(inside, b' ');
    inside.contains([',', ';', '|'])
        || words().count() > 1 && words().all(|word| Entries::Complex.is_datum(word))
}

fn has_number(text: &str, entries: Entries) -> bool {
    let words = text.split([',', ';', '|']).flat_map(|part| cells(part, b' '));
    words.take(SAMPLED_LINES).any(|word| entries.is_number(word))
}
