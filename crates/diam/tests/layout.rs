//! The files of this crate, and those of `diam-separators`, import each other in one direction only.
//!
//! A file imports the one that defines an item that it names by a path. Re-exports are followed,
//! and are no import themselves.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A path from the crate's root.
type Route = Vec<String>;

#[derive(Default)]
struct Module {
    imports: Vec<Route>,
    re_exports: Vec<Route>,
}

fn read_all(directory: &Path, parent: &Route, sources: &mut BTreeMap<Route, String>) {
    for entry in directory.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut route = parent.clone();
        route.extend((name != "mod" && name != "lib").then(|| name.to_owned()));
        if path.is_dir() {
            read_all(&path, &route, sources);
        } else {
            sources.insert(route, std::fs::read_to_string(&path).unwrap());
        }
    }
}

/// Words and single marks, without comments and unit tests.
fn tokens(source: &str) -> Vec<&str> {
    let code = source.split("#[cfg(test)]").next().unwrap();
    let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let pieces = lines.flat_map(|line| line.split_inclusive(is_mark));
    let split =
        pieces.flat_map(|it| <[&str; 2]>::from(it.split_at(it.trim_end_matches(is_mark).len())));
    split.filter(|token| !token.trim().is_empty()).collect()
}

/// Takes one path, or one tree of them in braces, off the front of `rest`.
fn take_paths(rest: &mut &[&str], mut route: Route, found: &mut Vec<Route>) {
    match *rest.split_off_first().unwrap() {
        "{" => {
            while rest[0] != "}" {
                take_paths(rest, route.clone(), found);
                let end = rest.iter().position(|&token| token == "," || token == "}").unwrap();
                *rest = &rest[end + usize::from(rest[end] == ",")..];
            }
            *rest = &rest[1..];
            return;
        }
        "crate" => route.clear(),
        "super" => drop(route.pop()),
        "self" => {}
        name => route.push(name.to_owned()),
    }
    match rest.strip_prefix(&[":", ":"]) {
        Some(more) => {
            *rest = more;
            take_paths(rest, route, found);
        }
        None => found.push(route),
    }
}

fn parse(sources: &BTreeMap<Route, String>, own: &Route) -> Module {
    let (all, mut module) = (tokens(&sources[own]), Module::default());
    let is_child = |name: &str| sources.contains_key(&[own, &[name.to_owned()][..]].concat());
    let mut rest = &all[..];
    while let [first, after @ ..] = rest {
        let before = &all[..all.len() - rest.len()];
        let is_ours = matches!(*first, "crate" | "super" | "self") || is_child(first);
        if !is_ours
            || !after.starts_with(&[":", ":"])
            || before.ends_with(&[":", ":"])
            || before.ends_with(&["in"])
        {
            rest = after;
        } else if matches!(before, [.., "pub" | ")", "use"]) {
            take_paths(&mut rest, own.clone(), &mut module.re_exports);
        } else {
            take_paths(&mut rest, own.clone(), &mut module.imports);
        }
    }
    module
}

/// The module that defines what `route` names, unless another crate does.
fn definer(modules: &BTreeMap<Route, Module>, route: &[String]) -> Option<Route> {
    let depth = (0..=route.len()).rfind(|&depth| modules.contains_key(&route[..depth]))?;
    let (module, item) = (&route[..depth], route.get(depth));
    match modules[module].re_exports.iter().find(|it| it.last() == item) {
        Some(original) => definer(modules, original),
        None => (depth > 0).then(|| module.to_vec()),
    }
}

/// The files that lie on a cycle of imports, or between two.
fn entangled(sources: &BTreeMap<Route, String>) -> Vec<String> {
    let modules: BTreeMap<_, _> =
        sources.keys().map(|it| (it.clone(), parse(sources, it))).collect();
    let mut arcs = BTreeSet::new();
    for (file, module) in &modules {
        let imported = module.imports.iter().filter_map(|route| definer(&modules, route));
        arcs.extend(imported.filter(|it| it != file).map(|it| (file.join("/"), it.join("/"))));
    }
    loop {
        let (tails, heads): (BTreeSet<_>, BTreeSet<_>) = arcs.iter().cloned().unzip();
        if tails == heads {
            return tails.into_iter().collect();
        }
        arcs.retain(|(tail, head)| heads.contains(tail) && tails.contains(head));
    }
}

#[test]
fn no_files_of_the_separators_import_each_other() {
    let mut sources = BTreeMap::new();
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../diam-separators/src");
    read_all(&directory, &Route::new(), &mut sources);
    assert_eq!(entangled(&sources), [""; 0]);
}

#[test]
fn no_files_import_each_other() {
    let mut sources = BTreeMap::new();
    read_all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Route::new(), &mut sources);
    assert_eq!(entangled(&sources), [""; 0]);

    // The check does see a cycle: by way of a re-export, and of a path outside any `use`.
    for added in ["use crate::{Stop, Summary};", "fn f(_: super::summary::Summary) {}"] {
        let mut sources = sources.clone();
        sources.get_mut(&["algorithm".to_owned()][..]).unwrap().insert_str(0, added);
        assert_eq!(entangled(&sources), ["algorithm", "summary"]);
    }
}
