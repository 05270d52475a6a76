use super::records::LOOKS;
use super::*;

/// A drawing from its sections, whose codes and values are separated by spaces.
fn drawing(tables: &str, blocks: &str, entities: &str) -> Drawing {
    let text = format!(
        "0 SECTION 2 TABLES {tables} 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    read(&text.split_whitespace().collect::<Vec<_>>().join("\n")).unwrap()
}

fn layers(drawing: &Drawing) -> Vec<&str> {
    let pieces = drawing.pieces.iter();
    pieces.map(|piece| piece.layer.as_str()).collect()
}

#[test]
fn only_what_a_cad_program_shows_is_read() {
    let tables = "0 LAYER 2 Ice 70 1 62 7 0 LAYER 2 Dark 70 0 62 -7";
    let blocks = r"0 BLOCK 2 \U+041Aolo 0 POINT 8 0 0 POINT 8 own 0 ENDBLK";
    let shown = |entities: &str| layers(&drawing(tables, blocks, entities)).join(" ");
    assert_eq!(shown("0 INSERT 8 wheel 2 кOLO"), "wheel own");
    assert_eq!(shown("0 INSERT 8 DARK 2 Кolo"), "own");
    assert_eq!(shown("0 INSERT 8 ice 2 Кolo"), "");
    assert_eq!(shown("0 INSERT 8 a 2 Кolo 70 2"), "a own a own");
    let hidden = drawing(
        tables,
        "",
        "0 POINT 8 Dark 0 POINT 60 1 0 POINT 67 1 0 HATCH",
    );
    assert!(hidden.pieces.is_empty());
    assert_eq!(hidden.passed_over.len(), 4);
}

#[test]
fn a_tilted_plane_is_seen_in_its_true_shape() {
    let lines = "0 LINE 10 0 20 0 30 0 11 0 21 3 31 4 0 LINE 10 0 20 0 30 0 11 2 21 0 31 0";
    let tilted = drawing("", "", lines);
    let [x, y] = tilted.pieces[0].points[1];
    assert!((x.hypot(y) - 5.0).abs() < 1e-12);
    let spatial = drawing(
        "",
        "",
        &format!("{lines} 0 LINE 10 0 20 0 30 0 11 0 21 7 31 0"),
    );
    assert_eq!(spatial.pieces.len(), 2);
    assert!(
        spatial
            .passed_over
            .contains("curves that are not in the xy plane")
    );
}

#[test]
fn ten_times_the_points_take_ten_times_the_work() {
    let looks = |count: usize| {
        let vertices: String = (0..count)
            .map(|x| format!("10 {x} 20 1 42 0.01 "))
            .collect();
        let old = "0 VERTEX 10 1 20 2 ".repeat(count);
        let lines = "0 LINE 10 0 20 0 11 1 21 1 ".repeat(count);
        let knots: String = (0..count + 4).map(|knot| format!("40 {knot} ")).collect();
        LOOKS.set(0);
        let entities =
            format!("0 LWPOLYLINE {vertices} 0 POLYLINE {old} {lines} 0 SPLINE {knots} {vertices}");
        drawing("", "", &entities);
        LOOKS.get() as f64
    };
    assert!((9.0..10.5).contains(&(looks(3000) / looks(300))));
}
