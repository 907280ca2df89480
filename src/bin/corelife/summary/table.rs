/// Longer tables are truncated. The JSON report has all the rows.
const MAX_ROWS: usize = 40;

/// Formats aligned columns under their headings. Returns an empty string if there are no rows.
pub fn table<const N: usize>(
    headings: [&str; N],
    rows: impl ExactSizeIterator<Item = [String; N]>,
) -> String {
    let count = rows.len();
    if count == 0 {
        return String::new();
    }
    let rows: Vec<[String; N]> =
        [headings.map(String::from)].into_iter().chain(rows.take(MAX_ROWS)).collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let mut text = String::new();
    for row in rows {
        let line: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}   ")).collect();
        // Names come from users' files, so replace control characters that the terminal would interpret.
        text.extend(line.trim_end().chars().map(|c| if c.is_control() { ' ' } else { c }).chain(['\n']));
    }
    if count > MAX_ROWS {
        text += &format!("… and {} more; --json gives them all.\n", count - MAX_ROWS);
    }
    text
}
