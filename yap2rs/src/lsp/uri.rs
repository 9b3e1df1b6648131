//! Converts between paths and `file:` URIs.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;
use std::path::{Component, Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

/// What a URI must not hold unescaped, besides whatever is not ASCII.
const FORBIDDEN: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// Escapes what a client has left unescaped in the URIs of a message, which `Uri` would refuse.
pub fn mend_all(message: &mut Value) {
    match message {
        Value::Array(items) => items.iter_mut().for_each(mend_all),
        Value::Object(fields) => {
            for (name, value) in fields {
                match value {
                    Value::String(uri) if name == "uri" || name == "rootUri" => {
                        *uri = percent_encode(uri.as_bytes(), FORBIDDEN).to_string()
                    }
                    _ => mend_all(value),
                }
            }
        }
        _ => {}
    }
}

pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = percent_decode_str(uri.path().as_str()).decode_utf8().ok()?;
    let host = uri
        .authority()
        .map(|authority| authority.as_str())
        .filter(|host| !["", "localhost"].contains(host));
    Some(PathBuf::from(match host {
        Some(host) => format!("//{host}{path}"),
        // `/C:/work` is `C:/work`.
        None if cfg!(windows) => path.trim_start_matches('/').to_owned(),
        None => path.into_owned(),
    }))
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let path = path.to_str()?;
    let path = if cfg!(windows) {
        format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"))
    } else {
        path.to_owned()
    };
    format!("file://{}", percent_encode(path.as_bytes(), ESCAPED)).parse().ok()
}

/// The path without `.` and `..`, going by its spelling alone.
pub fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir || !plain.pop() {
            plain.push(component);
        }
    }
    plain
}
