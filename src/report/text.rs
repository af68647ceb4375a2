//! Plain text that every format needs.

pub(crate) use crate::input::wrap::wrap;
pub(crate) use crate::kernel::verifier::inert;

/// Ends a sentence, unless the dots after certified digits do.
pub(crate) fn full_stop(text: &str) -> String {
    format!(
        "{text}{}",
        if text.ends_with(['…', '.']) {
            ""
        } else {
            "."
        }
    )
}
