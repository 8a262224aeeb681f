//! The manual's examples run, and its links lead somewhere.
//!
//! In a `console` block, `$ ` starts a command, `> ` right after one continues it, and the other
//! lines are what it prints on stdout and stderr. A page's commands share one fresh folder.

use std::path::{Path, PathBuf};

use crate::common::Scratch;

const NEEDS_GNU_PARALLEL: &str = "many-machines.md";

#[derive(Default)]
struct Example {
    command: String,
    printed: String,
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut in_console = false;
    for line in page.lines() {
        if line.starts_with("```") {
            in_console = line == "```console";
        } else if in_console {
            if line.starts_with("$ ") {
                examples.push(Example::default());
            }
            let example = examples.last_mut().expect("a console block starts with a command");
            let continues = example.printed.is_empty() && line.starts_with("> ");
            if line.starts_with("$ ") || continues {
                example.command += &format!("{}\n", &line[2..]);
            } else {
                example.printed += &format!("{line}\n");
            }
        }
    }
    examples
}

/// Runs the examples of each page, and returns how many there were.
fn run_examples(pages: impl Iterator<Item = PathBuf>) -> usize {
    let (mut count, mut failures) = (0, String::new());
    for page in pages {
        let scratch = Scratch::new();
        for Example { command, printed } in examples(&std::fs::read_to_string(&page).unwrap()) {
            let run = scratch.bash(&format!("exec 2>&1\n{command}"));
            let got = String::from_utf8_lossy(&run.get_output().stdout);
            if got.trim_end_matches('\n') != printed.trim_end_matches('\n') {
                failures += &format!(
                    "\n{}: $ {command}--- the page\n{printed}--- the run\n{got}",
                    page.display()
                );
            }
            count += 1;
        }
    }
    assert!(failures.is_empty(), "{failures}");
    count
}

#[test]
fn every_example_prints_what_the_page_says() {
    assert!(
        run_examples(pages().into_iter().filter(|page| !page.ends_with(NEEDS_GNU_PARALLEL))) > 0
    );
}

#[test]
#[ignore = "needs GNU parallel"]
fn split_work_equals_one_process() {
    assert!(
        run_examples(pages().into_iter().filter(|page| page.ends_with(NEEDS_GNU_PARALLEL))) > 0
    );
}

/// The `#fragment` that a Markdown heading gets.
fn anchor(heading: &str) -> String {
    let kept = heading
        .trim_start_matches('#')
        .trim()
        .chars()
        .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_heading() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2));
        let links = prose
            .flat_map(|part| part.split("](").skip(1))
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (name, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if name.is_empty() { page.clone() } else { page.with_file_name(name) };
            assert!(target.exists(), "{}: {link}", page.display());
            if !fragment.is_empty() {
                let target = std::fs::read_to_string(target).unwrap();
                let mut headings = target.lines().filter(|line| line.starts_with('#'));
                assert!(
                    headings.any(|heading| anchor(heading) == fragment),
                    "{}: {link}",
                    page.display()
                );
            }
        }
    }
}
