//! Small questions about a piece of text.

#[inline]
pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}

/// Without white space at either end, no-break and zero-width spaces included.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}'),
    }
}

/// The words of a line, up to one that starts a comment with `#` or `%`.
#[inline]
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split_ascii_whitespace().take_while(|word| !matches!(word.as_bytes()[0], b'#' | b'%'))
}

/// Whether `word` is one of `names`, in any letter case.
#[inline]
pub(crate) fn is_any(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(word))
}
