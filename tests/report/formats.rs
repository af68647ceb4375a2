//! `plot` writes the format that the file's name says, whole or a panel at a time.

use crate::support::Folder;
use resvg::tiny_skia::Pixmap;
use std::fs;

const PAIR: &str = "[robots]\nqueen = ['go C(0)', 'ccw pi']\ns1 = ['go C(0)', 'cw pi']\n";

fn pair(more: &str) -> Folder {
    Folder::with(&[("a.toml", &format!("{PAIR}{more}"))])
}

fn plotted(folder: &Folder, arguments: &str, out: &str) -> Vec<u8> {
    assert_eq!(
        folder
            .run_line(&format!("plot {arguments} --out {out}"))
            .exits(0)
            .stderr,
        ""
    );
    fs::read(folder.path(out)).unwrap()
}

#[test]
fn a_png_has_the_lettering_and_the_colours_of_the_figure() {
    let picture = Pixmap::decode_png(&plotted(&pair(""), "a.toml --panel paths", "a.PNG")).unwrap();
    assert_eq!([picture.width(), picture.height()], [1728, 1344]);
    let count = |pixels: &[_], colour: [u8; 3]| {
        let has_colour = |pixel: &&resvg::tiny_skia::PremultipliedColorU8| {
            [pixel.red(), pixel.green(), pixel.blue()] == colour
        };
        pixels.iter().filter(has_colour).count()
    };
    // Only the heading is in the top rows.
    assert!(count(&picture.pixels()[..1728 * 110], [0x1a; 3]) > 500);
    assert!(
        count(picture.pixels(), [0x00, 0x72, 0xb2]) > 2000,
        "the servant's path is missing"
    );
}

#[test]
fn a_pdf_is_one_page_of_paths_and_the_same_each_time() {
    let folder = pair("");
    let file = plotted(&folder, "a.toml --panel paths", "a.pdf");
    let text = String::from_utf8_lossy(&file);
    assert!(
        text.starts_with("%PDF-")
            && text.contains("/MediaBox [0 0 324 252]")
            && text.trim_end().ends_with("%%EOF")
    );
    let start = file
        .windows(7)
        .position(|bytes| bytes == b"stream\n")
        .unwrap()
        + 7;
    let page =
        String::from_utf8(miniz_oxide::inflate::decompress_to_vec_zlib(&file[start..]).unwrap())
            .unwrap();
    assert!(
        page.contains("[6 3] 0 d"),
        "the servant's dashes are missing"
    );
    assert_eq!(
        page.lines().filter(|line| *line == "W").count(),
        1,
        "the panel is not clipped"
    );
    // Only letters have curves.
    assert!(page.lines().filter(|line| line.ends_with(" c")).count() > 100);
    assert!(file == plotted(&folder, "a.toml --panel paths", "b.pdf"));
}

#[test]
fn the_chart_of_bounds_has_the_same_formats() {
    let folder = pair("[claims]\nbound = 'cost <= 4.83'");
    assert!(plotted(&folder, "--bounds a.toml", "a.pdf").starts_with(b"%PDF-"));
    assert!(plotted(&folder, "--bounds a.toml", "a.png").starts_with(b"\x89PNG"));
}

#[test]
fn another_extension_gets_svg_with_a_warning() {
    let folder = pair("");
    folder
        .run_line("plot a.toml --out a.jpg")
        .exits(0)
        .says("warning: a.jpg: the file holds SVG");
    assert!(
        folder.read("a.jpg").starts_with("<svg")
            && plotted(&folder, "a.toml", "a").starts_with(b"<svg")
    );
}

#[test]
fn a_character_that_cannot_be_drawn_is_named() {
    let folder = Folder::with(&[("a.toml", &format!("title = 'α ≤ 女王 </svg> & co'\n{PAIR}"))]);
    folder
        .run_line("plot a.toml --out a.pdf")
        .exits(0)
        .says("such as `女`");
    assert!(
        String::from_utf8(plotted(&folder, "a.toml", "a.svg"))
            .unwrap()
            .contains("女王")
    );
}

#[test]
fn chosen_panels_come_alone_and_are_lettered_only_if_several() {
    let folder = pair("[claims]\nbound = 'cost <= 4.83'");
    let panels = |names: &str| {
        String::from_utf8(plotted(
            &folder,
            &format!("a.toml --panel {names}"),
            "a.svg",
        ))
        .unwrap()
    };
    let (paths, cost, two) = (panels("paths"), panels("cost"), panels("cost,zoom"));
    assert!(paths.contains(">Paths<") && !paths.contains(">time<"));
    assert!(
        cost.contains(">Cost of the exit") && cost.contains(">time<") && !cost.contains(">Paths<")
    );
    assert!(!cost.contains(">(") && !cost.contains("prove nothing.</text>"));
    assert!(two.contains(">(a) Cost") && two.contains(">(b) Zoom") && two.contains(">(b)<"));
}

#[test]
fn a_panel_that_the_strategy_lacks_is_an_error() {
    let folder = pair("");
    folder
        .run_line("plot a.toml --panel paths,zoom --out a.pdf")
        .exits(2)
        .says("needs a claimed bound");
    folder
        .run_line("plot a.toml --panel crossing --out a.pdf")
        .exits(2)
        .says("needs a `preserve` move");
    folder.write("a.toml", PAIR.replace("'cw pi'", "'cw 2'"));
    folder
        .run_line("plot a.toml --panel cost --out a.pdf")
        .exits(1)
        .says("needs a feasible strategy");
    assert_eq!(folder.names(""), ["a.toml"]);
}
