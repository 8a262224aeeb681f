//! Data flows one way: the lower layers know no files, flags, threads or printing.

use std::path::Path;

const EFFECTS: [&str; 10] = [
    "anyhow",
    "clap",
    "crate::commands",
    "crate::io",
    "crate::outcome",
    "std::env",
    "std::fs",
    "std::process",
    "thread::",
    "println!",
];

/// Each pure layer, and the layers above it.
const LAYERS: [(&str, &[&str]); 4] = [
    ("text", &["crate::algorithms", "crate::formats", "crate::render"]),
    ("algorithms", &["crate::formats", "crate::render"]),
    ("formats", &["crate::render"]),
    ("render", &[]),
];

#[test]
fn no_pure_layer_reaches_up_or_out() {
    let mut offences = Vec::new();
    for (layer, above) in LAYERS {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer);
        let paths = ignore::WalkBuilder::new(folder)
            .standard_filters(false)
            .build()
            .map(|entry| entry.unwrap().into_path());
        for path in paths.filter(|path| {
            path.is_file()
                && !path.ends_with("tests.rs")
                && !path.parent().unwrap().ends_with("tests")
        }) {
            let source = std::fs::read_to_string(&path).unwrap();
            let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let named = EFFECTS.iter().chain(above).filter(|name| product.contains(**name));
            offences.extend(named.map(|name| format!("{}: {name}", path.display())));
        }
    }
    assert_eq!(offences, [""; 0]);
}
