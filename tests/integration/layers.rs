//! The shape of the code, read from its real paths: which layer may use what, and that no modules of
//! one folder use each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

/// From the bottom up. A layer uses only those before it.
const LAYERS: [&str; 9] =
    ["text", "algorithms", "formats", "render", "outcome", "io", "search", "commands", "cli"];

/// What the layers below `outcome` know nothing of.
const EFFECTS: &[&str] = &[
    "anyhow",
    "clap",
    "libc",
    "memmap2",
    "rustix",
    "std::env",
    "std::fs",
    "std::io::stdin",
    "std::io::stdout",
    "std::io::stderr",
    "std::process",
    "std::thread",
    "print",
    "println",
    "eprint",
    "eprintln",
];

/// What else each layer leaves to another.
const FORBIDDEN: [(&str, &[&str]); 6] = [
    ("text", EFFECTS),
    ("algorithms", EFFECTS),
    ("formats", EFFECTS),
    ("formats", &["crate::algorithms::simd::SimdLevel::current"]),
    ("render", EFFECTS),
    (
        "commands",
        &[
            "encoding_rs",
            "crate::text::encoding",
            "memmap2",
            "std::fs::File",
            "std::fs::OpenOptions",
            "std::fs::read",
            "std::fs::read_to_string",
            "std::fs::remove_file",
            "std::fs::rename",
            "std::fs::write",
        ],
    ),
];

type Segments = Vec<String>;

/// The paths that each module names, in full. Tests and fuzzing are left out.
#[derive(Default)]
struct Crate(BTreeMap<Segments, BTreeSet<Segments>>);

#[derive(Default)]
struct Names {
    paths: Vec<Segments>,
    /// What each `use` brings in, by its name here.
    imported: BTreeMap<String, Segments>,
    children: Vec<String>,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let mut conditions =
        conditions.map(|condition| condition.meta.require_list().unwrap().tokens.to_string());
    conditions.any(|condition| {
        condition
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| word == "test" || word == "fuzzing")
    })
}

impl Names {
    fn import(&mut self, mut path: Segments, tree: &syn::UseTree) {
        let (last, name) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(path.clone(), tree));
            }
            syn::UseTree::Glob(_) => return self.paths.push(path),
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(name) => (&name.ident, Some(name.rename.to_string())),
        };
        path.extend((last != "self").then(|| last.to_string()));
        self.imported.insert(name.unwrap_or_else(|| path.last().unwrap().clone()), path.clone());
        self.paths.push(path);
    }

    /// `path` as seen from outside `module`.
    fn in_full(&self, path: &[String], module: &[String]) -> Segments {
        let path = self
            .imported
            .get(&path[0])
            .filter(|import| import[0] != path[0])
            .map_or_else(|| path.to_vec(), |import| [import, &path[1..]].concat());
        let up = path.iter().take_while(|segment| *segment == "super").count();
        match path[0].as_str() {
            "self" => [module, &path[1..]].concat(),
            "super" => [&module[..module.len() - up], &path[up..]].concat(),
            _ if self.children.contains(&path[0]) && path.len() > 1 => [module, &path].concat(),
            _ => path,
        }
    }
}

impl Visit<'_> for Names {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        match &module.content {
            _ if is_for_tests(&module.attrs) => {}
            Some(_) => visit::visit_item_mod(self, module),
            None => self.children.push(module.ident.to_string()),
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if !is_for_tests(&item.attrs) {
            visit::visit_item_impl(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !is_for_tests(&item.attrs) {
            self.import(Vec::new(), &item.tree);
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.paths
            .push(call.path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        let parser = syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
        call.parse_body_with(parser)
            .iter()
            .flatten()
            .for_each(|argument| self.visit_expr(argument));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A lone name is a variable, or was seen where it was imported.
        if path.segments.len() > 1 {
            self.paths
                .push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

impl Crate {
    /// `read` gives the source of a module, such as `io/source`.
    fn read(read: &dyn Fn(&str) -> String) -> Self {
        let (mut whole, mut unread) = (Self::default(), vec![vec!["crate".to_owned()]]);
        while let Some(module) = unread.pop() {
            let mut names = Names::default();
            names.visit_file(&syn::parse_file(&read(&module[1..].join("/"))).unwrap());
            unread.extend(
                names
                    .children
                    .iter()
                    .map(|child| [&module[..], std::slice::from_ref(child)].concat()),
            );
            let paths = names.paths.iter().map(|path| names.in_full(path, &module)).collect();
            whole.0.insert(module, paths);
        }
        whole
    }

    fn uses(&self) -> impl Iterator<Item = (&Segments, &Segments)> {
        self.0.iter().flat_map(|(module, paths)| paths.iter().map(move |path| (module, path)))
    }

    fn trespasses(&self) -> Vec<String> {
        let height = |path: &Segments| {
            LAYERS.iter().position(|layer| {
                path[0] == "crate" && path.get(1).is_some_and(|name| name == layer)
            })
        };
        let offends = |&(module, path): &(&Segments, &Segments)| {
            let Some(layer) = height(module) else { return false };
            let mut forbidden = FORBIDDEN
                .iter()
                .filter(|(name, _)| *name == LAYERS[layer])
                .flat_map(|(_, paths)| *paths);
            height(path) > Some(layer)
                || forbidden.any(|start| {
                    format!("{}::", path.join("::")).starts_with(&format!("{start}::"))
                })
        };
        self.uses()
            .filter(offends)
            .map(|(module, path)| format!("{} uses {}", module.join("::"), path.join("::")))
            .collect()
    }

    /// Each use of one module by its sibling that leads back. A module answers for those inside it.
    fn circles(&self) -> Vec<String> {
        let siblings = self.uses().filter_map(|(module, path)| {
            let depth = module.iter().zip(path).position(|(a, b)| a != b)? + 1;
            self.0
                .contains_key(&path[..depth])
                .then(|| (module[..depth].join("::"), path[..depth].join("::")))
        });
        let edges: BTreeSet<_> = siblings.collect();
        let leads_back = |(user, used): &&(String, String)| {
            let (mut seen, mut next) = (BTreeSet::new(), vec![used]);
            while let Some(module) = next.pop() {
                next.extend(
                    edges
                        .iter()
                        .filter(|(from, to)| from == module && seen.insert(to))
                        .map(|(_, to)| to),
                );
            }
            seen.contains(user)
        };
        edges.iter().filter(leads_back).map(|(user, used)| format!("{user} uses {used}")).collect()
    }
}

fn this_crate() -> Crate {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    Crate::read(&|module| {
        let files =
            [format!("{module}.rs"), format!("./{module}/mod.rs"), format!("./{module}/lib.rs")];
        files.iter().find_map(|file| std::fs::read_to_string(source.join(file)).ok()).unwrap()
    })
}

#[test]
fn each_layer_keeps_to_its_place() {
    let offences = this_crate().trespasses();
    assert!(offences.is_empty(), "{offences:#?}");
}

#[test]
fn no_siblings_use_each_other_in_a_circle() {
    let circles = this_crate().circles();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn offences_are_seen_however_they_are_spelt() {
    let sample = Crate::read(&|module| {
        match module {
            "" => "mod text; mod commands; mod io;",
            "text" => "use std::{cmp, fs::{self as files}}; fn f() { vec![super::io::g()]; }",
            "commands" => "mod a; mod b; mod c; use std::fs; fn f() { fs::remove_file(p); }",
            "commands/a" => "use super::b::B;",
            "commands/b" => "use crate::commands::{a::A, c};",
            _ => "#[cfg(test)] mod tests { use crate::commands::a; }",
        }
        .to_owned()
    });
    let trespasses = [
        "crate::commands uses std::fs::remove_file",
        "crate::text uses crate::io::g",
        "crate::text uses std::fs",
    ];
    assert_eq!(sample.trespasses(), trespasses);
    let circle = [
        "crate::commands::a uses crate::commands::b",
        "crate::commands::b uses crate::commands::a",
    ];
    assert_eq!(sample.circles(), circle);
}
