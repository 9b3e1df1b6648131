//! Turns the bytes of a file into text, however an editor saved it.

/// Text with LF line ends and no byte-order mark. In a file that has an LF, a lone CR is left as it
/// is, because the languages differ on whether it ends a line.
pub struct Decoded {
    pub text: String,
    /// Whether the file has no LF, so that its CRs were taken for its line ends.
    pub had_cr_line_ends: bool,
    /// The offset of the first fault in the encoding, where `text` ends, and its description.
    pub fault: Option<(usize, &'static str)>,
}

/// Reads UTF-8, or UTF-16 that starts with a byte-order mark.
pub fn decode(bytes: Vec<u8>) -> Decoded {
    let (text, fault) = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            (String::new(), Some("the file's encoding is UTF-32"))
        }
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, 1..=0x7f, ..] | [1..=0x7f, 0, ..] => {
            (String::new(), Some("the file's encoding looks like UTF-16 with no byte-order mark"))
        }
        _ => utf8(bytes),
    };
    let had_cr_line_ends = text.contains('\r') && !text.contains('\n');
    let line_end = if had_cr_line_ends { "\r" } else { "\r\n" };
    let mut text = if text.contains('\r') { text.replace(line_end, "\n") } else { text };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Decoded { fault: fault.map(|fault| (text.len(), fault)), text, had_cr_line_ends }
}

fn utf8(bytes: Vec<u8>) -> (String, Option<&'static str>) {
    match String::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(error) => {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            (String::from_utf8_lossy(valid).into_owned(), Some("the file's encoding is not UTF-8"))
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<&'static str>) {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut whole = odd_byte.is_empty();
    let text = char::decode_utf16(pairs.iter().map(|pair| unit(*pair)))
        .map_while(|c| c.inspect_err(|_| whole = false).ok())
        .collect();
    (text, (!whole).then_some("the file's UTF-16 encoding is damaged"))
}
