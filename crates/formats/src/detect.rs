//! Telling the formats apart.

use super::words::Words;
use super::{Format, g2};
use implicitize_base::Control;

#[doc(hidden)]
impl Format {
    /// The format of a file with this text and lower-case extension, if it is one of these.
    ///
    /// A signature outranks the extension, and the extension outranks the layout of bare numbers.
    pub fn detect(text: &str, extension: &str) -> Option<Self> {
        let by_extension = match extension {
            "bpt" => Some(Self::Bpt),
            "step" | "stp" | "p21" => Some(Self::Step),
            "iges" | "igs" => Some(Self::Iges),
            "g2" => Some(Self::G2),
            "svg" => Some(Self::Svg),
            _ => None,
        };
        match (by_signature(text), by_extension) {
            (Some(format), _) => Some(format),
            (None, None) => by_layout(text),
            (None, Some(Self::Bpt)) => by_layout(text).or(by_extension),
            (None, _) => by_extension,
        }
    }
}

fn by_signature(text: &str) -> Option<Format> {
    let start = text.trim_start();
    let after_brace = start.strip_prefix('{').map(str::trim_start);
    let first_line = text.lines().find(|line| !line.trim().is_empty())?;
    if start.starts_with("ISO-10303-21")
        || start.starts_with("/*") && text.contains("ISO-10303-21;")
    {
        Some(Format::Step)
    } else if start.starts_with('<') && (text.contains("<svg") || text.contains(":svg")) {
        Some(Format::Svg)
    } else if after_brace
        .is_some_and(|rest| rest.starts_with('"') && !rest.starts_with("\"format\""))
    {
        text.contains("\"shape\"").then_some(Format::Geomdl)
    } else {
        // The first record of IGES ends with its section's letter and the number 1.
        let record =
            first_line.char_indices().nth(80).map_or(first_line, |(end, _)| &first_line[..end]);
        let label = record.trim_end().strip_suffix('1')?.trim_end_matches([' ', '0']);
        (label.ends_with(['S', 'G', 'C']) && label.len() + 7 == record.trim_end().len())
            .then_some(Format::Iges)
    }
}

fn by_layout(text: &str) -> Option<Format> {
    let control = Control::new();
    let mut words = Words::new(text, &control);
    // A row of a table may start like a header, but the next line of a table is as long as that row.
    let mut lines = words.clone();
    let [first, second] = [(); 2].map(|()| lines.line().take(17).count());
    if g2::is_header(&words) && (first != second || first == 4) {
        return Some(Format::G2);
    }
    // The length of the next line, and whether it holds only counts.
    let mut line = || {
        words
            .line()
            .take(17)
            .fold((0, true), |(n, counts), word| (n + 1, counts && word.parse::<u64>().is_ok()))
    };
    match [line(), line(), line()] {
        [(1, true), (16, true), _] => Some(Format::Newell),
        [(1, true), (2, true), (0 | 3.., _)] => Some(Format::Bpt),
        _ => None,
    }
}
