//! A figure as an SVG, PDF or PNG file. The last two are made from the first, in a typeface that
//! the program carries.

use super::pdf;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Source};
use resvg::usvg::{self, FontResolver, Options, Tree};
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fmt;
use std::sync::{Arc, Mutex};

/// Pixels for a drawing unit. A panel that fills a column of 3.3 inches then has over 500 to the
/// inch.
const PIXELS: f32 = 4.0;
/// A larger picture gets fewer, so that it takes at most 128 MB.
const MOST_PIXELS: f32 = 32e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ImageFormat {
    Svg,
    Pdf,
    Png,
}

pub(crate) struct Exported {
    pub(crate) bytes: Vec<u8>,
    /// The characters that the typeface lacks, which are drawn as boxes.
    pub(crate) missing: BTreeSet<char>,
}

/// Why an SVG could not be made into a PDF or a PNG.
#[derive(Debug)]
pub(crate) enum ExportFailure {
    Unreadable(usvg::Error),
    TooLarge,
    Encoding(Box<dyn std::error::Error>),
}

impl fmt::Display for ExportFailure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unreadable(error) => error.fmt(f),
            Self::TooLarge => f.write_str("it is too large"),
            Self::Encoding(error) => error.fmt(f),
        }
    }
}

impl ImageFormat {
    pub(crate) fn of_extension(extension: &OsStr) -> Option<Self> {
        let formats = [("svg", Self::Svg), ("pdf", Self::Pdf), ("png", Self::Png)];
        formats
            .into_iter()
            .find(|(name, _)| extension.eq_ignore_ascii_case(name))
            .map(|(_, format)| format)
    }

    pub(crate) fn export(self, svg: &str) -> Result<Exported, ExportFailure> {
        let mut missing = BTreeSet::new();
        let bytes = match self {
            Self::Svg => svg.into(),
            Self::Pdf => pdf::of(&as_paths(svg, &mut missing)?),
            Self::Png => png(&as_paths(svg, &mut missing)?)?,
        };
        Ok(Exported { bytes, missing })
    }
}

/// Sets all text in DejaVu Sans Condensed, which is about as wide as the Helvetica that labels are
/// placed for. The characters that it lacks are added to `missing`.
fn as_paths(svg: &str, missing: &mut BTreeSet<char>) -> Result<Tree, ExportFailure> {
    let mut fonts = Database::new();
    let faces = [
        dejavu::sans_condensed::regular(),
        dejavu::sans_condensed::bold(),
    ];
    let [regular, bold] = faces.map(|face| {
        let ids = fonts.load_font_source(Source::Binary(Arc::new(face)));
        ids.first().copied()
    });
    let missing = Mutex::new(missing);
    let font_resolver = FontResolver {
        select_font: Box::new(|font, _| if font.weight() > 500 { bold } else { regular }),
        select_fallback: Box::new(|character, _, _| {
            missing.lock().ok()?.insert(character);
            None
        }),
    };
    let options = Options {
        fontdb: Arc::new(fonts),
        font_resolver,
        ..Options::default()
    };
    Tree::from_str(svg, &options).map_err(ExportFailure::Unreadable)
}

fn png(tree: &Tree) -> Result<Vec<u8>, ExportFailure> {
    let scale = PIXELS.min((MOST_PIXELS / (tree.size().width() * tree.size().height())).sqrt());
    let size = tree.size().to_int_size().scale_by(scale);
    let mut picture = size
        .and_then(|size| Pixmap::new(size.width(), size.height()))
        .ok_or(ExportFailure::TooLarge)?;
    resvg::render(
        tree,
        Transform::from_scale(scale, scale),
        &mut picture.as_mut(),
    );
    picture
        .encode_png()
        .map_err(|error| ExportFailure::Encoding(error.into()))
}
