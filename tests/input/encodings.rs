//! Claim files in the encodings that editors save.

use crate::support::{Folder, Run};

#[test]
fn every_encoding_gives_the_same_certificate() {
    let text = "title = \"Café\"\r\n[claims]\r\nc = \"2 × 3 < 7\"\r\n";
    let units = |bom: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{bom}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<u8>>()
    };
    let folder = Folder::with(&[]);
    let certificate = |bytes: Vec<u8>| {
        folder.write("f.toml", bytes);
        assert_eq!(folder.run(&["check", "f.toml"]).code, 0);
        folder.read("f.cert.json")
    };
    let clean = certificate(text.replace('\r', "").into());
    let windows_1252 = text.chars().map(|c| c as u8).collect();
    for bytes in [
        format!("\u{feff}{text}").into(),
        units("\u{feff}", u16::to_le_bytes),
        units("\u{feff}", u16::to_be_bytes),
        units("", u16::to_le_bytes),
        windows_1252,
    ] {
        assert_eq!(certificate(bytes), clean);
    }
}

#[test]
fn a_mistake_that_another_code_page_may_cause_names_the_encoding() {
    let folder = Folder::with(&[]);
    for (bytes, is_named) in [
        // Shift JIS, where a character may end in the byte of a backslash.
        (
            &b"title = \"\x83\x5c\x83\x48\"\n[claims]\nc = \"1 < 2\""[..],
            true,
        ),
        // Pi in Windows-1253.
        (b"[claims]\nc = \"\xf0 < 4\"", true),
        (b"title = \"Caf\xe9\"\n[claims]\nc = \"1 <\"", false),
        ("[claims]\nc = \"π <\"".as_bytes(), false),
    ] {
        folder.write("f.toml", bytes);
        let Run {
            code,
            stderr: error,
            ..
        } = folder.run(&["check", "f.toml"]);
        assert_eq!(
            (code, error.contains("read as Windows-1252")),
            (2, is_named),
            "{error}"
        );
    }
}
