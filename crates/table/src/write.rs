//! Tables written as CSV.

/// The lines as CSV. They are all of one length.
pub fn csv_text(lines: impl IntoIterator<Item = impl IntoIterator<Item = String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    lines.into_iter().for_each(|line| writer.write_record(line).expect("the lines are alike"));
    let bytes = writer.into_inner().expect("writing to memory does not fail");
    String::from_utf8(bytes).expect("the cells are text")
}

/// The label, with an apostrophe before it if a spreadsheet would take it for a formula.
pub fn csv_label(label: &str) -> String {
    let is_formula =
        label.starts_with(['\t', '\r']) || label.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{label}") } else { label.into() }
}
