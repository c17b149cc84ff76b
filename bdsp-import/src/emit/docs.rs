//! Makes the text of a description fit for a doc comment.

const WIDTH: usize = 96;

/// Wraps long lines of prose, and drops what a terminal or the Rust compiler would take for a command.
pub(super) fn tidy(text: &str) -> String {
    let is_unsafe = |c: char| {
        (c.is_control() && c != '\n')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    let text = text.replace('\t', "    ").replace(is_unsafe, "");
    let (mut lines, mut is_fenced) = (Vec::new(), false);
    for line in text.trim().lines().map(str::trim_end) {
        is_fenced ^= line.trim_start().starts_with("```");
        if is_fenced || line.starts_with([' ', '|', '#']) || line.chars().count() <= WIDTH {
            lines.push(line.to_owned());
        } else {
            wrap(line, &mut lines);
        }
    }
    lines.join("\n")
}

fn wrap(line: &str, lines: &mut Vec<String>) {
    let indent = if line.starts_with("- ") || line.starts_with("* ") {
        "  "
    } else {
        ""
    };
    let (mut current, mut width) = (String::new(), 0);
    for word in line.split(' ').filter(|word| !word.is_empty()) {
        let len = word.chars().count();
        // At the start of a line, a mark would begin a list, a heading or a quotation.
        let may_begin = word.starts_with(|c: char| c.is_alphabetic() || "`\"'([".contains(c))
            && !word.starts_with("```");
        if width > 0 && width + 1 + len > WIDTH && may_begin {
            lines.push(std::mem::replace(&mut current, indent.to_owned()));
            width = indent.len();
        } else if width > 0 {
            current.push(' ');
            width += 1;
        }
        current.push_str(word);
        width += len;
    }
    lines.push(current);
}
