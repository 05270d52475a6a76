//! `best` and `reproduce` replace only their own files, and lose no result.

use crate::common::*;

const BEST: &str = "best --z1 24 --z2 60 --module 3 --torque 150 --budget 40 -o mine";

fn with_mine() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("mine")).unwrap();
    folder
}

#[test]
fn a_file_of_the_users_is_never_replaced() {
    for (command, name) in [
        (BEST, "involute.toml"),
        (BEST, "report.html"),
        ("reproduce -o mine", "index.html"),
    ] {
        let folder = with_mine();
        let path = format!("mine/{name}");
        folder.write(&path, "my own").refuses(command, &[name]);
        assert_eq!(folder.read(&path), "my own");
        assert_eq!(folder.names("mine"), [name]);
    }
}

#[test]
fn earlier_winners_go_unless_they_are_edited_or_read() {
    let folder = with_mine();
    folder.write("mine/spline.toml", "my own");
    folder.ok(&format!("{BEST} --kinds involute,evolute,sine"));
    let edited = folder.read("mine/sine.toml") + "# mine now\n";
    folder.write("mine/sine.toml", &edited);
    folder.refuses(&format!("{BEST} --kinds sine"), &["sine.toml"]);
    let again = format!("{BEST} --kinds involute --seed 1");
    folder.refuses(&format!("{again} mine/evolute.toml"), &["an input"]);

    let first = folder.read("mine/involute.toml");
    folder.ok(&again);
    assert_ne!(folder.read("mine/involute.toml"), first);
    let left = [
        ".evolute-best",
        "involute.toml",
        "report.html",
        "sine.toml",
        "spline.toml",
    ];
    assert_eq!(folder.names("mine"), left);
    assert_eq!(folder.read("mine/sine.toml"), edited);
    assert_eq!(folder.read("mine/spline.toml"), "my own");
}

#[test]
#[cfg(unix)]
fn on_a_full_disk_a_search_prints_its_result_and_keeps_the_old_files() {
    let folder = Folder::new();
    let best = format!("{BEST} --kinds involute");
    folder.ok(&best);
    let files = || ["mine/involute.toml", "mine/report.html"].map(|name| folder.read(name));
    let before = files();
    // A winner fits in eight blocks, and a report does not.
    for (blocks, line, printed) in [
        (8, format!("{best} --seed 1"), "has the lowest"),
        (0, format!("{best} --seed 1 --plot p.svg"), "has the lowest"),
        (
            0,
            "optimize --z1 20 --z2 40 --free x1=0..0.3 --maximize contact_ratio.total -o o.toml"
                .into(),
            "x1",
        ),
    ] {
        let output = folder.in_shell(&format!("trap '' XFSZ; ulimit -f {blocks}"), &line);
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
        assert!(String::from_utf8_lossy(&output.stdout).contains(printed));
    }
    assert!(files() == before);
    assert_eq!(folder.names("."), ["mine"]);
}
