//! Converts between paths and `file:` URIs.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::path::{Component, Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b':');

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
