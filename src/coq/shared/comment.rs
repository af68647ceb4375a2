//! Writes any text as a Coq comment that it cannot break out of.

use crate::input::wrap;
use crate::kernel::verifier::inert;

/// A comment that holds these paragraphs, wrapped. One that starts with spaces keeps its indent.
pub(crate) fn comment<S: AsRef<str>>(paragraphs: &[S]) -> String {
    let mut lines = Vec::new();
    for paragraph in paragraphs {
        // Coq nests comments, and looks for strings inside them.
        let safe = inert(paragraph.as_ref())
            .replace('"', "'")
            .replace("(*", "( *")
            .replace("*)", "* )");
        let words = safe.trim_start_matches(' ');
        let wrapped = wrap::paragraph(
            words,
            safe.len() - words.len(),
            if words.starts_with("- ") { 2 } else { 0 },
        );
        lines.push(if wrapped.is_empty() {
            vec![String::new()]
        } else {
            wrapped
        });
    }
    let lines: Vec<String> = lines
        .iter()
        .flatten()
        .map(|line| format!("   {line}").trim_end().to_owned())
        .collect();
    format!("(* {} *)\n", lines.join("\n").trim_start())
}
