//! Comments and continued lines, as the usual languages write them.

use crate::error::Result;
use crate::input::text::at_line;

const BLOCKS: [(&str, &str); 2] = [("(*", "*)"), ("/*", "*/")];

/// Whether a comment to the end of the line begins between these texts. `50%`, `3!` and Julia's
/// `1//2` are not comments.
fn begins_comment(before: &str, rest: &str) -> bool {
    let after_digit = before.ends_with(|c: char| c.is_ascii_digit());
    match rest.strip_prefix("//") {
        Some(after) => {
            !(after_digit && after.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
        }
        None => rest.starts_with('#') || rest.starts_with(['%', '!']) && !after_digit,
    }
}

/// The text without comments. Lines keep their numbers, but for a part that continues another.
pub(super) fn without_comments(text: &str) -> Result<String> {
    let last_ends = BLOCKS.map(|(_, end)| text.rfind(end));
    let (mut kept, mut position, mut owed_lines) = (String::new(), 0, 0);
    while let Some(c) = text[position..].chars().next() {
        let (before, rest) = text.split_at(position);
        let block = BLOCKS.iter().zip(last_ends).find(|((start, _), last_end)| {
            rest.starts_with(start) && last_end.is_some_and(|end| end >= position + start.len())
        });
        if let Some(((start, end), _)) = block {
            let inside = rest[start.len()..].split(end).next().unwrap_or_default();
            kept.push(' ');
            kept.extend(inside.matches('\n'));
            position += start.len() + inside.len() + end.len();
        } else if begins_comment(before, rest) {
            let this_line = before.rsplit('\n').next().unwrap_or_default();
            if c == '#' && this_line.contains("Root[") {
                let cause = "Mathematica's Root is not read; print decimals with N[points, 50]";
                return Err(at_line(1 + before.matches('\n').count(), cause));
            }
            position += rest.find('\n').unwrap_or(rest.len());
        } else if rest.starts_with("\\\n") && !before.ends_with('\\') {
            // Mathematica breaks long numbers in this way.
            owed_lines += 1;
            position += 2;
        } else {
            kept.push(c);
            if c == '\n' {
                kept.extend(std::iter::repeat_n('\n', std::mem::take(&mut owed_lines)));
            }
            position += c.len_utf8();
        }
    }
    Ok(kept)
}
