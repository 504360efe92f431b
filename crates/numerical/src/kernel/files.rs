//! A kernel as NumPy's `.npz`, Matrix Market and CSV.

use super::arrays::{Array, CONVENTION, Entries};
use super::decomposition::Kernel;
use implicitize_base::{Named, Result};
use implicitize_table::{csv_label, csv_text};
use nalgebra::{DMatrix, Scalar};
use npyz::{AutoSerialize, DType, WriteOptions, WriterBuilder};
use std::io::{self, Cursor, Write};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

impl Kernel {
    /// Everything, as a file for `numpy.load`. It holds no pickled objects.
    pub fn to_npz(&self) -> Vec<u8> {
        self.npz().expect("writing to memory does not fail")
    }

    fn npz(&self) -> io::Result<Vec<u8>> {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        let mut add = |name: &str, bytes: Vec<u8>| {
            let options = SimpleFileOptions::default().large_file(bytes.len() >= 1 << 31);
            archive.start_file(format!("{name}.npy"), options)?;
            archive.write_all(&bytes)
        };
        for (name, array) in self.arrays() {
            let rank = if array.columns.is_some() { 2 } else { 1 };
            let bytes = match array.entries {
                Entries::Integer(entries) => npy(&entries, rank),
                Entries::Real(entries) => npy(&entries, rank),
                Entries::Complex(entries) => npy(&entries, rank),
            };
            add(name.name(), bytes?)?;
        }
        for (name, count) in [("corank", self.corank), ("equations", self.columns.equations)] {
            add(name, npy(&DMatrix::from_element(1, 1, count as i64), 0)?)?;
        }
        add("variables", npy_of_texts(self.variables())?)?;
        add("sample_names", npy_of_texts(&self.names.samples)?)?;
        add("column_names", npy_of_texts(&self.column_names())?)?;
        add("convention", npy_of_texts(&CONVENTION.map(String::from))?)?;
        Ok(archive.finish()?.into_inner())
    }

    /// One array in Matrix Market's dense form. Its comments give the monomial and the scaling of
    /// each column of the matrix, and for the matrix itself, the origin and scaling of each row.
    pub fn to_matrix_market(&self, array: Array) -> Result<String> {
        let labelled = self.array(array)?;
        let field = match labelled.entries {
            Entries::Integer(_) => "integer",
            Entries::Real(_) => "real",
            Entries::Complex(_) => "complex",
        };
        let mut comments = vec![format!("the array `{array}` of a kernel")];
        comments.extend(CONVENTION.map(String::from));
        comments.push(format!("variables: {}", self.variables().join(", ")));
        comments.push(format!("sample_names: {}", self.names.samples.join(", ")));
        for (j, (name, exponent)) in
            self.column_names().iter().zip(self.sampled.column_exponents()).enumerate()
        {
            comments.push(format!("column {j}: scaling {exponent}, {name}"));
        }
        let rows =
            self.sampled.samples().rows().iter().zip(self.sampled.row_exponents()).enumerate();
        for (i, ((sample, part), exponent)) in rows.filter(|_| array == Array::Matrix) {
            comments.push(format!(
                "row {i}: scaling {exponent}, sample {sample}, part {}",
                *part as u8
            ));
        }
        let (rows, columns) = labelled.entries.shape();
        let mut text = format!("%%MatrixMarket matrix array {field} general\n");
        text.extend(comments.iter().map(|comment| comment_lines(comment)));
        text += &format!("{rows} {columns}\n");
        let places = (0..columns).flat_map(|j| (0..rows).map(move |i| (i, j)));
        text.extend(places.map(|at| match labelled.entries.text(at) {
            (real, None) => real + "\n",
            (real, Some(imaginary)) => format!("{real} {imaginary}\n"),
        }));
        Ok(text)
    }

    /// Everything, as CSV with one entry in each line.
    pub fn to_csv(&self) -> String {
        let header = ["array", "row", "column", "row_name", "column_name", "real", "imag"];
        let convention = CONVENTION.iter().enumerate().map(|(i, line)| {
            ["convention", &i.to_string(), "0", line, "", "", ""].map(String::from)
        });
        let entries = self.arrays().flat_map(|(name, array)| {
            let (rows, columns) = array.entries.shape();
            (0..rows * columns).map(move |at| {
                let (i, j) = (at / columns, at % columns);
                // Each name is written once, since that of a product can be very long.
                let label = |names: &Option<Vec<String>>, at: usize, is_first: bool| {
                    names.as_ref().filter(|_| is_first).map_or(String::new(), |n| csv_label(&n[at]))
                };
                let (row, column) =
                    (label(&array.rows, i, j == 0), label(&array.columns, j, i == 0));
                let (real, imaginary) = array.entries.text((i, j));
                let imaginary = imaginary.unwrap_or_default();
                [name.to_string(), i.to_string(), j.to_string(), row, column, real, imaginary]
            })
        });
        csv_text([header.map(String::from)].into_iter().chain(convention).chain(entries))
    }

    /// One array as a CSV table with a header. Rows that belong to monomials start with their
    /// names, and complex numbers read like `1.5-2.0j`.
    pub fn array_to_csv(&self, array: Array) -> Result<String> {
        let labelled = self.array(array)?;
        let (rows, columns) = labelled.entries.shape();
        let names = labelled.columns.unwrap_or_else(|| vec![array.to_string()]);
        let corner = labelled.rows.as_ref().map(|_| "name".to_string());
        let header = corner.into_iter().chain(names.iter().map(|name| csv_label(name))).collect();
        let line = |i: usize| -> Vec<String> {
            let cells = (0..columns).map(|j| match labelled.entries.text((i, j)) {
                (real, None) => real,
                (real, Some(imaginary)) if imaginary.starts_with('-') => {
                    format!("{real}{imaginary}j")
                }
                (real, Some(imaginary)) => format!("{real}+{imaginary}j"),
            });
            labelled.rows.iter().map(|names| csv_label(&names[i])).chain(cells).collect()
        };
        Ok(csv_text([header].into_iter().chain((0..rows).map(line))))
    }
}

/// A `.npy` file in C order, with the first `rank` dimensions of the matrix.
fn npy<T: Scalar + AutoSerialize>(entries: &DMatrix<T>, rank: usize) -> io::Result<Vec<u8>> {
    let (mut bytes, shape) = (Vec::new(), [entries.nrows() as u64, entries.ncols() as u64]);
    let mut writer =
        WriteOptions::new().default_dtype().shape(&shape[..rank]).writer(&mut bytes).begin_nd()?;
    writer.extend(entries.transpose().iter().cloned())?;
    writer.finish().map(|()| bytes)
}

fn npy_of_texts(texts: &[String]) -> io::Result<Vec<u8>> {
    let length = texts.iter().map(|text| text.chars().count()).fold(1, usize::max);
    let dtype = DType::Plain(format!("<U{length}").parse().map_err(io::Error::other)?);
    let (mut bytes, shape) = (Vec::new(), [texts.len() as u64]);
    let mut writer =
        WriteOptions::<str>::new().dtype(dtype).shape(&shape).writer(&mut bytes).begin_nd()?;
    texts.iter().try_for_each(|text| writer.push(text))?;
    writer.finish().map(|()| bytes)
}

/// Matrix Market allows lines of 1024 bytes, which this many characters never pass.
fn comment_lines(comment: &str) -> String {
    let characters: Vec<char> = comment.chars().collect();
    characters.chunks(250).map(|line| format!("% {}\n", String::from_iter(line))).collect()
}
