//! Decodes a file's bytes to text, detecting the encoding.

#[allow(deprecated)]
pub use crate::compat::aliases::text::*;
use std::io::Read;
use std::path::Path;

/// The maximum file size. Browsers cannot hold a string of much more than 500 MB.
pub const MAX_BYTES: usize = 400_000_000;

/// Windows-1252's characters from 0x80 to 0x9f. The rest of it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8, UTF-16 in either byte order, or Windows-1252, and drops a byte-order mark.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("The file is larger than the limit of {} MB.", MAX_BYTES / 1_000_000));
    }
    let utf_16 = |unit: fn([u8; 2]) -> u16| -> String {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        char::decode_utf16(units).map(|c| c.unwrap_or('\0')).collect()
    };
    let mut text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf_16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf_16(u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| decode_utf8_or_windows_1252(error.as_bytes())),
    };
    if text.contains('\0') {
        text = replace_nuls(&text)
            .ok_or("This is not a text file. If it is a spreadsheet, save it as CSV; if it is compressed, unpack it.")?;
    }
    let bom_len = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..bom_len);
    Ok(text)
}

/// Decodes as UTF-8, falling back to Windows-1252 for each invalid byte.
fn decode_utf8_or_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
    }
    text
}

/// Drops trailing NULs and replaces the others with U+FFFD, so that one inside a number is not silently lost.
/// Returns `None` if nothing remains, or there are too many control characters for a text file.
fn replace_nuls(text: &str) -> Option<String> {
    let text = text.trim_end_matches('\0');
    let controls = text.chars().filter(|&c| c.is_ascii_control() && !c.is_ascii_whitespace()).count();
    (!text.is_empty() && controls <= 1 + text.len() / 1000).then(|| text.replace('\0', "\u{fffd}"))
}

fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// Reads and decodes all of `source`. Fails if it exceeds the size limit.
pub fn read_text(source: impl Read) -> Result<String, String> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| format!("{error}."))?;
    decode(bytes)
}

/// Reads and decodes the file at `path`. Errors include the path.
pub fn read_text_file(path: &Path) -> Result<String, String> {
    let file = std::fs::File::open(path).map_err(|error| format!("{error}."));
    file.and_then(read_text).map_err(|reason| format!("Cannot read {}: {reason}", path.display()))
}

/// Returns the longest prefix of `text` that has at most `bytes` bytes and ends on a character boundary.
pub(crate) fn text_prefix(text: &str, bytes: usize) -> &str {
    &text[..(0..=text.len().min(bytes)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)]
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "Kern_é – 5 €";
        let utf_16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for with_bom in [text.to_string(), format!("\u{feff}{text}")] {
            for bytes in [
                utf_16(&with_bom, u16::to_le_bytes),
                utf_16(&with_bom, u16::to_be_bytes),
                with_bom.into_bytes(),
            ] {
                assert_eq!(decode(bytes).unwrap(), text);
            }
        }
        assert_eq!(decode(b"Kern_\xe9 \x96 5 \x80".to_vec()).unwrap(), text);
    }

    #[test]
    fn invalid_byte_does_not_corrupt_other_text() {
        let bytes = ["# 5 ".as_bytes(), b"\xb5m\0\n", "Kern_é 1\n\0\0".as_bytes()].concat();
        assert_eq!(decode(bytes).unwrap(), "# 5 µm\u{fffd}\nKern_é 1\n");
    }

    #[test]
    fn binary_spreadsheet_is_rejected() {
        assert!(decode(b"PK\x03\x04\x14\0\x06\0".to_vec()).unwrap_err().contains("CSV"));
    }
}
