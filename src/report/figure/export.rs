//! A figure as an SVG, PDF or PNG file. The last two are made from the first, in a typeface that the program carries.

use super::pdf;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Font, FontData, FontKey, FontResolver, Options, Resolvers, Tree};
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::sync::Mutex;

/// Pixels for a drawing unit. A panel that fills a column of 3.3 inches then has over 500 to the inch.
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

/// DejaVu Sans Condensed, which is about as wide as the Helvetica that labels are placed for.
#[derive(Default)]
struct Typeface {
    missing: Mutex<BTreeSet<char>>,
}

const REGULAR: FontKey = FontKey(0);
const BOLD: FontKey = FontKey(1);

impl FontResolver for Typeface {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        Some(if font.weight() > 500 { BOLD } else { REGULAR })
    }

    fn select_fallback(&self, character: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        self.missing.lock().ok()?.insert(character);
        None
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let face = if key == BOLD {
            dejavu::sans_condensed::bold()
        } else {
            dejavu::sans_condensed::regular()
        };
        Some(FontData::new(face, 0))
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

    pub(crate) fn export(self, svg: &str) -> Result<Exported, String> {
        let typeface = Typeface::default();
        let resolvers = Resolvers {
            font: &typeface,
            ..Resolvers::default()
        };
        let tree = || {
            Tree::from_str(svg, &Options::default(), &resolvers).map_err(|error| error.to_string())
        };
        let bytes = match self {
            Self::Svg => svg.into(),
            Self::Pdf => pdf::of(&tree()?),
            Self::Png => png(&tree()?)?,
        };
        Ok(Exported {
            bytes,
            missing: typeface
                .missing
                .lock()
                .map(|missing| missing.clone())
                .unwrap_or_default(),
        })
    }
}

fn png(tree: &Tree) -> Result<Vec<u8>, String> {
    let scale = PIXELS.min((MOST_PIXELS / (tree.size().width() * tree.size().height())).sqrt());
    let size = tree.size().to_int_size().scale_by(scale);
    let mut picture = size
        .and_then(|size| Pixmap::new(size.width(), size.height()))
        .ok_or("it is too large")?;
    resvg::render(
        tree,
        Transform::from_scale(scale, scale),
        &mut picture.as_mut(),
    );
    picture.encode_png().map_err(|error| error.to_string())
}
