//! Limits on input. Past them the refusal is quick; within them memory stays under 1 GB.

pub(crate) const CLAIM_FILE_BYTES: usize = 4 << 20;
pub(crate) const CERTIFICATE_BYTES: usize = 24 << 20;
/// Brackets, signs, powers and function calls inside one another.
pub(crate) const NESTING: usize = 200;
/// Names in expressions, keys of claims and stems of files.
pub(crate) const NAME_BYTES: usize = 255;
pub(crate) const LITERAL_DIGITS: usize = 10_000;
/// The exponent of a literal such as `1e-400`.
pub(crate) const LITERAL_EXPONENT: u32 = 100_000;
/// Parameters of a function, and variables bound inside one another.
pub(crate) const LOCAL_NAMES: usize = 32;
/// Variables of one `sup`, `inf` or `root`.
pub(crate) const VARIABLES: usize = 24;
pub(crate) const ROBOTS: usize = 256;
/// Moves of all robots together.
pub(crate) const MOVES: usize = 50_000;
/// Vertices of a polygon, which must fit in a 64-bit mask.
pub(crate) const VERTICES: usize = 60;
pub(crate) const CLAIMS: usize = 10_000;
pub(crate) const DIGITS: u32 = 10_000;
/// Operations in a file once its functions are expanded.
pub(crate) const OPERATIONS: usize = 2_000_000;

/// Memory for a file's terms.
pub(crate) const TERM_BYTES: usize = 128 << 20;
/// Memory for a pass's terms, and again for its values.
pub(crate) const PASS_BYTES: usize = 256 << 20;
/// Memory for one Taylor expansion. A Taylor form holds a few at once.
pub(crate) const EXPANSION_BYTES: usize = 64 << 20;
/// Memory for the Taylor models of one box, and again for the parts of a split one.
pub(crate) const TAYLOR_MODEL_BYTES: usize = 32 << 20;
/// Boxes that are worked on at once, each with that memory.
pub(crate) const SUBBOXES_AT_ONCE: usize = 8;
/// Memory for one solved curve. Each tape that uses it has a copy.
pub(crate) const CURVE_BYTES: usize = 16 << 20;

pub(crate) const PASSES: usize = 16;
/// Below this, a pass could not even hold small integers exactly.
pub(crate) const FEWEST_BITS: u32 = 32;
pub(crate) const BITS: u32 = 1 << 16;
pub(crate) const TAYLOR_ORDER: usize = 400;
pub(crate) const TIE_ORDER: usize = 32;
pub(crate) const TAYLOR_MODEL_DEGREE: usize = 64;
/// Products of two monomials that stay within a Taylor model's degree.
pub(crate) const TAYLOR_MODEL_PRODUCTS: usize = 100_000;
pub(crate) const TAYLOR_MODEL_SPLITS: usize = 4096;
pub(crate) const PROPAGATION_ROUNDS: usize = 64;
/// Suprema, roots and costs that wait for one another.
pub(crate) const SEARCH_DEPTH: usize = 32;
/// Boxes of a cover that wait for their turn.
pub(crate) const CUT_DEPTH: usize = 4096;
pub(crate) const EVIDENCE_NUMBER_LENGTH: usize = 25_000;

/// Points of one node of an insertion tree, and links of one chain.
pub(crate) const INSERTION_POINTS: usize = 2048;
/// Nodes of an insertion tree whose other children wait for their turn.
pub(crate) const INSERTION_DEPTH: usize = 1024;
pub(crate) const INSERTION_BRANCHES: usize = 4096;
