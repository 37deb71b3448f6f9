//! Queries, and their parser.

hope_macros::include_hope!("syntax.hop");

fn read_number(text: String) -> Result<f64, String> {
    text.parse().map_err(|_| format!("`{text}` is not a number"))
}
