//! One page of vector graphics. `usvg` has made every shape and letter a path, so the file needs no
//! font.
//!
//! Our figures have only plain colours, round or mitred joins, and a rectangular clip for each
//! panel.

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Finish, Pdf, Rect, Ref};
use resvg::tiny_skia::{PathSegment, Point};
use resvg::usvg::{Group, LineJoin, Node, Paint, PaintOrder, Path, Tree};

/// Points for a drawing unit, which is a CSS pixel.
const POINTS: f32 = 0.75;
const COMPRESSION_LEVEL: u8 = 6;

pub(super) fn of(tree: &Tree) -> Vec<u8> {
    let [width, height] = [tree.size().width(), tree.size().height()].map(|length| length * POINTS);
    let mut content = Content::new();
    content.transform([POINTS, 0.0, 0.0, -POINTS, 0.0, height]);
    draw_group(&mut content, tree.root());

    let [catalog, pages, page, stream] = [1, 2, 3, 4].map(Ref::new);
    let mut pdf = Pdf::new();
    // Older versions of pdfTeX warn of anything later.
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut entry = pdf.page(page);
    entry
        .parent(pages)
        .media_box(Rect::new(0.0, 0.0, width, height))
        .contents(stream)
        .resources();
    entry.finish();
    let compressed =
        miniz_oxide::deflate::compress_to_vec_zlib(&content.finish(), COMPRESSION_LEVEL);
    pdf.stream(stream, &compressed).filter(Filter::FlateDecode);
    pdf.finish()
}

fn draw_group(content: &mut Content, group: &Group) {
    let map = group.transform();
    content
        .save_state()
        .transform([map.sx, map.ky, map.kx, map.sy, map.tx, map.ty]);
    if let Some([Node::Path(frame)]) = group.clip_path().map(|clip| clip.root().children()) {
        trace(content, frame);
        content.clip_nonzero().end_path();
    }
    for node in group.children() {
        match node {
            Node::Group(group) => draw_group(content, group),
            Node::Text(text) => draw_group(content, text.flattened()),
            Node::Path(path) if path.is_visible() => draw_path(content, path),
            Node::Path(_) | Node::Image(_) => {}
        }
    }
    content.restore_state();
}

fn draw_path(content: &mut Content, path: &Path) {
    let steps: [fn(&mut Content, &Path); 2] = match path.paint_order() {
        PaintOrder::FillAndStroke => [fill, stroke],
        PaintOrder::StrokeAndFill => [stroke, fill],
    };
    steps.iter().for_each(|step| step(content, path));
}

fn colour(paint: &Paint) -> Option<[f32; 3]> {
    let Paint::Color(colour) = paint else {
        return None;
    };
    Some([colour.red, colour.green, colour.blue].map(|part| f32::from(part) / 255.0))
}

fn fill(content: &mut Content, path: &Path) {
    let Some([red, green, blue]) = path.fill().and_then(|fill| colour(fill.paint())) else {
        return;
    };
    content.set_fill_rgb(red, green, blue);
    trace(content, path);
    content.fill_nonzero();
}

/// Strokes are opaque, the halos of labels too, since some publishers refuse transparency.
fn stroke(content: &mut Content, path: &Path) {
    let Some(pen) = path.stroke() else { return };
    let Some([red, green, blue]) = colour(pen.paint()) else {
        return;
    };
    let join = if pen.linejoin() == LineJoin::Round {
        LineJoinStyle::RoundJoin
    } else {
        LineJoinStyle::MiterJoin
    };
    content
        .set_stroke_rgb(red, green, blue)
        .set_line_width(pen.width().get());
    content
        .set_line_join(join)
        .set_miter_limit(pen.miterlimit().get());
    content.set_dash_pattern(
        pen.dasharray().unwrap_or_default().iter().copied(),
        pen.dashoffset(),
    );
    trace(content, path);
    content.stroke();
}

fn trace(content: &mut Content, path: &Path) {
    // Finer places than these only lengthen the file.
    let short = |point: Point| [point.x, point.y].map(|x| (x * 100.0).round() / 100.0);
    let mut last = Point::zero();
    for segment in path.data().segments() {
        let mut curve = |points: [Point; 3]| {
            let [[x1, y1], [x2, y2], [x3, y3]] = points.map(short);
            content.cubic_to(x1, y1, x2, y2, x3, y3);
            points[2]
        };
        // PDF has no quadratic curve. The same curve as a cubic has its controls two thirds of the
        // way to the one.
        let towards = |end: Point, control: Point| {
            Point::from_xy(
                (end.x + 2.0 * control.x) / 3.0,
                (end.y + 2.0 * control.y) / 3.0,
            )
        };
        match segment {
            PathSegment::QuadTo(control, end) => {
                last = curve([towards(last, control), towards(end, control), end])
            }
            PathSegment::CubicTo(first, second, end) => last = curve([first, second, end]),
            PathSegment::MoveTo(end) => {
                let [x, y] = short(end);
                content.move_to(x, y);
                last = end;
            }
            PathSegment::LineTo(end) => {
                let [x, y] = short(end);
                content.line_to(x, y);
                last = end;
            }
            PathSegment::Close => _ = content.close_path(),
        }
    }
}
