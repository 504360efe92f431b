//! The 80-column records of IGES, sorted into their sections.

use implicitize_base::{Control, Error, Result, shorten, span_of};
use implicitize_spline::Number;
use std::borrow::Cow;

const RECORD_WIDTH: usize = 80;
/// The width of a directory field, of a record's label, and of a tab.
const FIELD_WIDTH: usize = 8;
/// The columns of a parameter record that hold data.
const PARAMETER_WIDTH: usize = 64;

/// A line without its label, which is the section's letter and a sequence number.
struct Record<'a> {
    line: &'a str,
    data: Cow<'a, str>,
}

/// An entry of the directory.
#[derive(Clone, Copy)]
pub struct Entity {
    /// The sequence number of its first directory record, by which others point at it.
    pub pointer: usize,
    pub kind: usize,
    /// Which variant of its type it is.
    pub form: usize,
    /// The pointer to its transformation matrix, or 0.
    pub transform: usize,
    /// Whether it is flagged as lying in the parameter space of a surface.
    pub parametric: bool,
    first_record: usize,
    records: usize,
}

pub struct File<'a> {
    text: &'a str,
    /// The global section, joined.
    pub global: String,
    /// What ends a parameter, and what ends the last one.
    pub delimiters: [char; 2],
    pub entities: Vec<Entity>,
    directory: Vec<Record<'a>>,
    parameters: Vec<Record<'a>>,
}

impl<'a> File<'a> {
    pub fn read(text: &'a str, control: &Control) -> Result<Self> {
        let mut file = Self {
            text,
            global: String::new(),
            delimiters: [',', ';'],
            entities: Vec::new(),
            directory: Vec::new(),
            parameters: Vec::new(),
        };
        let mut last = &text[..0];
        for line in lines(text) {
            control.check()?;
            last = line;
            if file.add(line).map_err(|error| error.at(text, span_of(line, text)))? {
                file.delimiters = super::global::delimiters(&file.global);
                return file.read_directory().map(|()| file);
            }
        }
        Err(Error::input("the file ends before its terminate record, so it is cut short")
            .at(text, span_of(last, text)))
    }

    /// Files one line, and tells whether it is the last.
    fn add(&mut self, line: &'a str) -> Result<bool> {
        let (letter, number, data) = split(line).ok_or_else(|| {
            Error::input("expected a section's letter and a sequence number in columns 73 to 80")
        })?;
        let section = match letter {
            b'S' => return Ok(false),
            b'G' => {
                self.global.push_str(&data);
                return Ok(false);
            }
            b'D' => &mut self.directory,
            b'P' => &mut self.parameters,
            b'T' => return self.check_totals(&data).map(|()| true),
            _ => {
                return Err(Error::input("compressed and binary IGES are not read")
                    .with_help("save the model as plain IGES"));
            }
        };
        if number != section.len() + 1 {
            return Err(Error::input(format!(
                "expected record {} of section {}, found {number}",
                section.len() + 1,
                letter as char
            )));
        }
        section.push(Record { line, data });
        Ok(false)
    }

    fn check_totals(&self, totals: &str) -> Result<()> {
        for (letter, found) in [('D', self.directory.len()), ('P', self.parameters.len())] {
            let digits = totals.split_once(letter).and_then(|(_, rest)| {
                rest.trim_start().split(|c: char| !c.is_ascii_digit()).next()
            });
            if let Some(declared) = digits
                .and_then(|digits| digits.parse().ok())
                .filter(|&declared: &usize| declared > found)
            {
                return Err(Error::input(format!(
                    "section {letter} should have {declared} records, but has {found}"
                )));
            }
        }
        Ok(())
    }

    fn read_directory(&mut self) -> Result<()> {
        let mut unclaimed = self.parameters.len();
        for (index, pair) in self.directory.chunks(2).enumerate() {
            let pointer = 2 * index + 1;
            let place = |error: Error| {
                error
                    .within(format_args!("entity D{pointer}"))
                    .at(self.text, span_of(pair[0].line, self.text))
            };
            let entity = Entity::read(pointer, pair).map_err(place)?;
            // Entities that shared their records could make a small file take long to read.
            let exists = entity.first_record >= 1
                && entity.first_record - 1 + entity.records <= self.parameters.len();
            if entity.kind != 0 {
                unclaimed =
                    unclaimed.checked_sub(entity.records).filter(|_| exists).ok_or_else(|| {
                        place(Error::input(
                            "its parameter records are missing, or belong to another entity",
                        ))
                    })?;
            }
            self.entities.push(entity);
        }
        Ok(())
    }

    /// The entity that `pointer` points at.
    pub fn entity(&self, pointer: usize) -> Result<Entity> {
        let entity = self.entities.get(pointer / 2).filter(|entity| entity.pointer == pointer);
        entity
            .copied()
            .ok_or_else(|| Error::input(format!("it points at D{pointer}, where no entity starts")))
    }

    /// Runs `read` on the parameters of an entity. An error names the entity.
    pub fn parse<T>(
        &self,
        entity: Entity,
        read: impl FnOnce(&mut Parameters) -> Result<T>,
    ) -> Result<T> {
        if entity.kind == 0 {
            return Err(Error::input(format!("D{} is a null entity", entity.pointer)));
        }
        let records = &self.parameters[entity.first_record - 1..][..entity.records];
        let joined: String =
            records.iter().flat_map(|record| record.data.chars().take(PARAMETER_WIDTH)).collect();
        let [between, end] = self.delimiters;
        let joined = without_strings(&joined, self.delimiters);
        let outcome = joined
            .split_once(end)
            .ok_or_else(|| Error::input(format!("its parameters do not end with `{end}`")))
            .and_then(|(list, _)| {
                let mut parameters = Parameters(list.split(between));
                match parameters.count()? {
                    kind if kind == entity.kind => read(&mut parameters),
                    kind => Err(Error::input(format!("its parameters are those of type {kind}"))),
                }
            });
        outcome.map_err(|error| self.blame(entity, error))
    }

    /// Names `entity` in `error`, and points at its parameters, unless the error has a place.
    pub fn blame(&self, entity: Entity, error: Error) -> Error {
        if error.location().is_some() {
            return error;
        }
        let record = self
            .parameters
            .get(entity.first_record.wrapping_sub(1))
            .unwrap_or(&self.directory[entity.pointer - 1]);
        error
            .within(format_args!("entity D{} (type {})", entity.pointer, entity.kind))
            .at(self.text, span_of(record.line, self.text))
    }
}

impl Entity {
    fn read(pointer: usize, records: &[Record]) -> Result<Self> {
        let [first, second] = records else {
            return Err(Error::input("its second directory record is missing"));
        };
        let field = |record: &Record, index: usize| {
            let text: String =
                record.data.chars().skip(FIELD_WIDTH * index).take(FIELD_WIDTH).collect();
            // The status is four numbers of two digits, which some writers pad with blanks.
            whole_number(&if index == 8 { text.replace(' ', "0") } else { text })
        };
        Ok(Self {
            pointer,
            kind: field(first, 0)?,
            form: field(second, 4).unwrap_or(0),
            transform: field(first, 6)?,
            parametric: field(first, 8)? / 100 % 100 == 5,
            first_record: field(first, 1)?,
            records: field(second, 3)?,
        })
    }
}

/// The parameters of one entity, in order. An empty one is zero.
pub struct Parameters<'a>(std::str::Split<'a, char>);

impl Parameters<'_> {
    fn next(&mut self) -> Result<&str> {
        self.0
            .next()
            .map(str::trim)
            .ok_or_else(|| Error::input("it has fewer parameters than its counts call for"))
    }

    pub fn is_finished(&self) -> bool {
        self.0.clone().next().is_none()
    }

    pub fn count(&mut self) -> Result<usize> {
        whole_number(self.next()?)
    }

    pub fn number(&mut self) -> Result<Number> {
        self.next()
            .and_then(|text| if text.is_empty() { Ok(0.into()) } else { Number::parse(text) })
    }

    pub fn real(&mut self) -> Result<f64> {
        self.number().map(|number| number.to_f64())
    }

    pub fn reals<const N: usize>(&mut self) -> Result<[f64; N]> {
        let mut values = [0.0; N];
        values.iter_mut().try_for_each(|value| self.real().map(|real| *value = real))?;
        Ok(values)
    }

    /// A count, and then as many pointers.
    pub fn pointers(&mut self) -> Result<Vec<usize>> {
        (0..self.count()?).map(|_| self.count()).collect()
    }

    /// The next `count` numbers. Memory grows only as they are found.
    pub fn numbers(&mut self, count: usize) -> Result<Vec<Number>> {
        (0..count).map(|_| self.number()).collect()
    }

    pub fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.next().map(drop))
    }
}

/// The parameters with each Hollerith string, such as `3Ha,b`, left empty.
fn without_strings(mut rest: &str, delimiters: [char; 2]) -> String {
    let mut kept = String::with_capacity(rest.len());
    while let Some((before, body)) = rest.split_once('H') {
        let head = before.trim_end_matches(|c: char| c.is_ascii_digit());
        let count = before[head.len()..].parse().unwrap_or(0);
        let after = &body[body.char_indices().nth(count).map_or(body.len(), |(at, _)| at)..];
        kept.push_str(head);
        rest = after.trim_start_matches(|c| !delimiters.contains(&c));
    }
    kept + rest
}

fn whole_number(text: &str) -> Result<usize> {
    match text.trim() {
        "" => Ok(0),
        text => text.strip_suffix('.').unwrap_or(text).parse().map_err(|_| {
            Error::input(format!("expected a whole number, found `{}`", shorten(text)))
        }),
    }
}

/// The lines that are not blank. A file with no line ends is cut every 80 characters.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .flat_map(|mut rest| {
            let width = if rest.trim_end().chars().count() >= 2 * RECORD_WIDTH {
                RECORD_WIDTH
            } else {
                usize::MAX
            };
            std::iter::from_fn(move || {
                let line;
                (line, rest) =
                    rest.split_at(rest.char_indices().nth(width).map_or(rest.len(), |(at, _)| at));
                (!line.is_empty()).then_some(line)
            })
        })
        .filter(|line| !line.trim().is_empty())
}

/// The letter, the sequence number and the data of a line.
///
/// The label is found from the end, since text outside ASCII moves it.
fn split(line: &str) -> Option<(u8, usize, Cow<'_, str>)> {
    let line = line.trim_end();
    let numbered = line.trim_end_matches(|c: char| c.is_ascii_digit());
    let data = numbered.trim_end().strip_suffix(['S', 'G', 'D', 'P', 'T', 'C', 'B'])?;
    let (letter, number) = (line.as_bytes()[data.len()], line[numbered.len()..].parse().ok()?);
    Some((letter, number, if data.contains('\t') { expand_tabs(data).into() } else { data.into() }))
}

fn expand_tabs(text: &str) -> String {
    let mut expanded = String::new();
    for (index, part) in text.split('\t').enumerate() {
        if index > 0 {
            expanded.extend(std::iter::repeat_n(' ', FIELD_WIDTH - expanded.len() % FIELD_WIDTH));
        }
        expanded.push_str(part);
    }
    expanded
}
