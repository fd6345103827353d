//! Each module of the runtime uses only those that `lib.rs` declares before it.

use std::fs;
use std::path::{Path, PathBuf};

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn a_layer_uses_only_the_layers_before_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let layers: Vec<&str> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let mut checked = 0;
    for (height, layer) in layers.iter().enumerate() {
        for file in files(&source.join(layer)) {
            // A path through the root's exports, as in `crate::Span`, names no layer and fails too.
            for path in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
                let used = path.split([':', ';']).next().unwrap();
                assert!(layers[..=height].contains(&used), "{} uses `{used}`", file.display());
            }
            checked += 1;
        }
    }
    assert_eq!(checked + 1, files(&source).len(), "every file but `lib.rs` is in a layer");
}
