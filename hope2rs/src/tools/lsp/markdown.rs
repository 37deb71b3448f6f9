//! Shows Hope and its comments in Markdown, without letting them be taken for markup.

pub(super) fn code_block(code: &str) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}hope\n{code}\n{fence}")
}

/// Text between two backticks stays code, as the library's comments intend.
pub(super) fn prose(text: &str) -> String {
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}

fn line(line: &str) -> String {
    let has_code = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut marked, mut in_code) = (String::new(), false);
    for character in line.chars() {
        let is_first = marked.trim().is_empty();
        if character == '`' && has_code {
            in_code = !in_code;
        } else if !in_code
            && (r"\`*_[]<>&~|".contains(character) || is_first && "#-+=".contains(character))
        {
            marked.push('\\');
        }
        marked.push(character);
    }
    marked
}
