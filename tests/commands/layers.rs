//! The producer's folders are layers, and no two of its modules import each other.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use sharpbound_tests::root;

/// From the top down. Each uses only those after it.
const LAYERS: [&str; 15] = [
    "fuzzing", "cli", "api", "claims", "certify", "rounding", "solver", "program", "codes",
    "report", "input", "run", "algebra", "linalg", "error",
];

/// A module's path, and its source up to its tests.
struct Module {
    path: Vec<String>,
    code: String,
}

fn modules_in(folder: &Path, parent: &[String]) -> Vec<Module> {
    let mut modules = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        let mut path = parent.to_vec();
        if name != "mod" {
            path.push(name.into());
        }
        if ["tests", "lib", "main"].contains(&name) {
            continue;
        } else if file.is_dir() {
            modules.extend(modules_in(&file, &path));
        } else {
            let source = fs::read_to_string(&file).unwrap();
            let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
            modules.push(Module { path, code: lines.collect::<Vec<_>>().join("\n") });
        }
    }
    modules
}

fn modules() -> Vec<Module> {
    modules_in(&root().join("producer/src"), &[])
}

/// The names that follow a prefix such as `crate::`, alone or in braces.
fn names_after<'a>(code: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        let items: Vec<_> = match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap().split(',').map(str::trim).collect(),
            None => vec![rest],
        };
        for item in items {
            names.extend(item.split(|c: char| !c.is_alphanumeric() && c != '_').next());
        }
    }
    names
}

#[test]
fn each_folder_uses_only_those_below_it() {
    let depth = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    for Module { path, code } in modules() {
        let own = depth(&path[0]).unwrap_or_else(|| panic!("{path:?} is in no layer"));
        for used in names_after(&code, "crate::") {
            assert!(depth(used).is_some_and(|used| used >= own), "{path:?} uses {used}");
        }
    }
}

#[test]
fn the_command_line_reaches_the_mathematics_only_through_the_interface() {
    let command_line: Vec<_> = modules().into_iter().filter(|m| m.path[0] == "cli").collect();
    assert!(command_line.len() > 10);
    for Module { path, code } in command_line {
        let used = names_after(&code, "crate::");
        for layer in ["claims", "certify", "rounding", "solver", "program"] {
            assert!(!used.contains(layer), "{path:?} uses {layer}");
        }
    }
}

#[test]
fn no_two_modules_of_a_folder_import_each_other() {
    let modules = modules();
    for first in &modules {
        let (name, folder) = first.path.split_last().unwrap();
        for sibling in names_after(&first.code, "super::") {
            let path = [folder, &[sibling.into()]].concat();
            let Some(second) = modules.iter().find(|module| module.path == path) else { continue };
            let is_mutual = names_after(&second.code, "super::").contains(name.as_str());
            assert!(!is_mutual, "{:?} and {path:?} import each other", first.path);
        }
    }
}
