//! The attributes that NetworkX writes after an edge: `{'weight': 3, 'colour': 'red'}`.

use crate::Error;
use crate::edges::Edges;
use crate::error::Result;

/// The length among the dictionary's own keys. Those of dictionaries inside it do not count.
pub(super) fn length_in<'d>(dictionary: &'d str, edges: &mut Edges) -> Result<Option<&'d str>> {
    let (mut depth, mut quote, mut escaped) = (0usize, None, false);
    let (mut start, mut colon, mut length) = (1, None, None);
    for (at, byte) in dictionary.bytes().enumerate() {
        if let Some(mark) = quote {
            quote = quote.filter(|_| escaped || byte != mark);
            escaped = !escaped && byte == b'\\';
            continue;
        }
        match (byte, depth) {
            (b'\'' | b'"', _) => quote = Some(byte),
            (b'{' | b'[' | b'(', _) => depth += 1,
            (b':', 1) => colon = colon.or(Some(at)),
            (b',' | b'}', 1) => {
                if let Some(colon) = colon.take()
                    && edges.is_length(unquoted(&dictionary[start..colon]))?
                {
                    length = Some(number_in(dictionary[colon + 1..at].trim()));
                }
                if byte == b'}' {
                    return Ok(length);
                }
                start = at + 1;
            }
            (b'}' | b']' | b')', 2..) => depth -= 1,
            _ => {}
        }
    }
    Err(Error::malformed("the `{` of this edge's attributes is not closed"))
}

/// Python 2 wrote its texts as `u'weight'`.
fn unquoted(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix("u'").unwrap_or(text).trim_matches(['\'', '"'])
}

/// Looks inside `np.float64(0.5)` and `Decimal('0.5')`. Any other call is left whole, to be refused.
fn number_in(value: &str) -> &str {
    let call = value.strip_suffix(')').and_then(|call| call.split_once('('));
    let wraps =
        |name: &str| name == "Decimal" || name.starts_with("np.") || name.starts_with("numpy.");
    unquoted(
        call.filter(|(name, inner)| wraps(name) && !inner.contains(',')).map_or(value, |it| it.1),
    )
}
