//! Files as editors save them, places in them, and finding included ones.

use std::fs;

use wam_syntax::*;

const CLEAN: &str = "a('é€').\nb.\n";

fn decoded(bytes: impl Into<Vec<u8>>) -> String {
    decode("f", bytes).unwrap().text
}

#[test]
fn every_encoding_and_line_end_gives_the_clean_text() {
    let forms = ["\n", "\r\n", "\r", "\r\r\n", "\u{85}", "\u{2028}"].map(|end| CLEAN.replace('\n', end));
    for form in forms.into_iter().chain([CLEAN.trim().into()]) {
        for text in [format!("\u{feff}{form}"), format!("{form}\x1a"), form] {
            assert_eq!(decoded(text.as_str()), CLEAN);
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decoded(text.encode_utf16().flat_map(unit).collect::<Vec<_>>()), CLEAN);
            }
            for unit in [u32::to_le_bytes, u32::to_be_bytes] {
                assert_eq!(decoded(text.chars().map(u32::from).flat_map(unit).collect::<Vec<_>>()), CLEAN);
            }
        }
    }
    assert_eq!(decoded(b"a('\xe9\x80').\nb.\n"), CLEAN);
    assert_eq!(decoded(b"a('\xc3\xa9\x80').\nb.\n"), CLEAN);
    assert_eq!(decoded("a('\u{2028}').\nb.\n"), "a('\u{2028}').\nb.\n");
    assert_eq!(decoded("a('\0').\n"), "a('\0').\n");
    assert_eq!(decoded(""), "");
}

#[test]
fn binary_data_is_refused() {
    let elf = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x01\0\x3e\0".to_vec();
    for bytes in [elf, vec![0; 64], (0..=255).collect(), b"\xff\xfea\0\0\xd8".to_vec()] {
        assert_eq!(decode("f", bytes).unwrap_err().code, codes::NOT_TEXT);
    }
}

#[test]
fn locations_count_characters() {
    let source = Source::new("f", format!("a\n{}xy\nz", "é".repeat(1000)));
    let place = |start, end| {
        let Location { line, column, width, .. } = source.location(Span::new(start, end));
        (line, column, width)
    };
    assert_eq!([place(0, 1), place(2002, 2006), place(9999, 9999)], [(1, 1, 1), (2, 1001, 2), (3, 2, 0)]);
}

#[test]
fn includes_are_sought_beside_the_file_and_then_in_directories() {
    let root = tempfile::tempdir().unwrap();
    let path = |name: &str| root.path().join(name);
    for name in ["src/both", "lib/both", "lib/only"] {
        fs::create_dir_all(path(name).parent().unwrap()).unwrap();
        fs::write(path(name), name).unwrap();
    }
    let (mut files, from) = (DiskFiles::new([path("lib")]), path("src/main").display().to_string());
    let both = files.read("both", &from).unwrap();
    assert_eq!(both.text, "src/both\n");
    assert_eq!(files.read("only", &from).unwrap().text, "lib/only\n");
    assert_eq!(files.read("../src/both", &from).unwrap().name, both.name);
    assert_eq!(files.read("none", &from).unwrap_err().code, codes::UNREADABLE_FILE);
    assert_eq!(files.paths_read(), [path("src/both"), path("lib/only")]);
}
