//! Recognises the files of other programs, and tells the user what to do with each, since it cannot be read.

use std::borrow::Cow;
use std::path::Path;

const SHEET: &str = "save it as CSV, one sheet to a file";
const SHAPE: &str = "save the gear's outline as DXF in text, or list its points in a table with columns x and y, and give that \
                     as the file, with kind = tooth";
const MODEL: &str = "copy its module, teeth, angles and shifts into a design file";
const PAGE: &str = "copy its numbers into a design file or a CSV table";
const ARRAY: &str = "write the numbers out as CSV";

struct Format {
    what: &'static str,
    cure: &'static str,
    /// What such a file starts with.
    starts: &'static [&'static [u8]],
    /// The extensions of its file names, with spaces between them.
    extensions: &'static str,
}

const fn format(
    what: &'static str,
    cure: &'static str,
    starts: &'static [&'static [u8]],
    extensions: &'static str,
) -> Format {
    Format {
        what,
        cure,
        starts,
        extensions,
    }
}

#[rustfmt::skip]
const FORMATS: &[Format] = &[
    format("a DXF drawing", SHAPE, &[b"AutoCAD Binary DXF"], "dxf"),
    format("a DWG drawing", SHAPE, &[b"AC10"], "dwg"),
    format("an SVG drawing", SHAPE, &[b"<svg"], "svg"),
    format("a STEP model", SHAPE, &[b"ISO-10303-21"], "step stp"),
    format("an IGES model", SHAPE, &[], "iges igs"),
    format("an STL model", SHAPE, &[], "stl"),
    format("a CAD model", SHAPE, &[], "sldprt sldasm ipt iam catpart prt f3d fcstd 3mf x_t scad"),
    format("a REXS gearbox model", MODEL, &[], "rexs rexsj rexsz"),
    format("a KISSsoft model", MODEL, &[], "z10 z11 z12 z13 z14 z15 z16 z17 z70 z80"),
    format("a PDF document", PAGE, &[b"%PDF-"], "pdf"),
    format("a word processor's document", PAGE, &[b"{\\rtf"], "doc docx odt"),
    format("a web page", PAGE, &[b"<!DOCTYPE html", b"<!doctype html", b"<html"], ""),
    format("a picture", PAGE, &[b"\x89PNG", b"\xFF\xD8\xFF", b"GIF8"], ""),
    format("a MATLAB data file", ARRAY, &[b"MATLAB 5.0", b"MATLAB 7.3"], ""),
    format("a binary data file", ARRAY, &[b"\x93NUMPY", b"\x89HDF", b"PAR1\x15"], "npz"),
    format("an archive", "unpack it first", &[b"\x1F\x8B", b"7z\xBC\xAF", b"Rar!"], "zip"),
    format("a workbook", SHEET, &[b"PK\x03\x04", b"\xD0\xCF\x11\xE0"], ""),
    format("another program's XML", MODEL, &[b"<?xml"], ""),
];

/// What a file is and what to do with it, if its first bytes or its name show that it is another program's.
pub fn refusal(bytes: &[u8], path: &Path) -> Option<String> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let extension = kind_of_text(bytes).map(str::to_owned).or_else(|| {
        let extension = path.extension()?.to_str()?;
        Some(extension.to_lowercase())
    });
    let named = |format: &&Format| {
        let mut known = format.extensions.split_whitespace();
        known.any(|known| Some(known) == extension.as_deref())
    };
    let starts = |format: &&Format| format.starts.iter().any(|start| bytes.starts_with(start));
    // The name comes first, because many programs keep their files in the containers that workbooks use.
    let format = FORMATS.iter().find(named).or(FORMATS.iter().find(starts))?;
    Some(format!(
        "this is {}, which evolute cannot read here: {}",
        format.what, format.cure
    ))
}

/// A text whose lines end in line feeds, even if they ended in carriage returns alone.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\n') {
        text.into()
    } else {
        text.replace('\r', "\n").into()
    }
}

/// Whether a file is a DXF drawing in text.
pub fn is_dxf(bytes: &[u8]) -> bool {
    let (head, ..) = encoding_rs::UTF_8.decode(&bytes[..bytes.len().min(4000)]);
    kind_of_text(head.as_bytes()) == Some("dxf")
}

/// The usual extension of a text format that no fixed first bytes mark.
fn kind_of_text(bytes: &[u8]) -> Option<&'static str> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(2000)]);
    let head = with_line_feeds(&head);
    let lines: Vec<&str> = head.lines().map(str::trim).collect();
    let has = |mark: &str| head.contains(mark);
    match head.trim_start().chars().next()? {
        '0' | '9' if lines.windows(2).any(|two| two == ["0", "SECTION"]) => Some("dxf"),
        's' if head.starts_with("solid") && has("facet normal") => Some("stl"),
        '<' if has("<svg") && !has("<html") => Some("svg"),
        '<' if has("<model") && has("applicationId") => Some("rexs"),
        '{' if has("\"model\"") && has("\"applicationId\"") => Some("rexs"),
        _ if lines[0].ends_with("S      1") || lines[0].ends_with("S0000001") => Some("iges"),
        _ if has("ZR[0].z") || has("ZS.Geo.mn") => Some("z12"),
        _ => None,
    }
}
