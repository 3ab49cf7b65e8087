//! Runs the `console` blocks of README.md and docs/, each page in a folder of its own.
//!
//! A block is `$ command` lines, each followed by its stdout. A command may go on after a `\`, and
//! must exit with 0. In the output `...` stands for any text, and line breaks count as spaces.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use sharpbound_tests::{Folder, Outcome, binary, root};

/// What a command may read, by its path in the repository.
const DATA: [&str; 3] = ["certificates", "spec", "tests"];

/// The commands of a page, each with the output that it shows.
fn examples(page: &str) -> Vec<(String, String)> {
    let (mut found, mut lines) = (Vec::new(), page.lines());
    while lines.any(|line| line.trim() == "```console") {
        let mut block: Vec<(String, String)> = Vec::new();
        for line in lines.by_ref().map(str::trim).take_while(|line| *line != "```") {
            match (block.last_mut(), line.strip_prefix("$ ")) {
                (Some((command, _)), _) if command.ends_with('\\') => {
                    command.extend(["\n", line]);
                }
                (_, Some(command)) => block.push((command.into(), String::new())),
                (Some((_, output)), None) => output.extend([line, "\n"]),
                (None, None) => panic!("a console block starts with {line:?}, not a command"),
            }
        }
        found.extend(block);
    }
    found
}

fn matches(shown: &str, printed: &str) -> bool {
    let [shown, printed] =
        [shown, printed].map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
    let pieces: Vec<_> = shown.split("...").map(str::trim).collect();
    let [first, middle @ .., last] = &pieces[..] else { return shown == printed };
    let inner = printed.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let skip = |rest, piece| str::split_once(rest, piece).map(|(_, after)| after);
    inner.and_then(|inner| middle.iter().copied().try_fold(inner, skip)).is_some()
}

/// Returns the number of commands.
fn run_page(page: &Path) -> usize {
    let (folder, examples) = (Folder::default(), examples(&fs::read_to_string(page).unwrap()));
    for name in DATA {
        std::os::unix::fs::symlink(root().join(name), folder.path(name)).unwrap();
    }
    let (binaries, others) = (binary("sharpbound").with_file_name(""), env::var("PATH").unwrap());
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&others))).unwrap();
    for (command, shown) in &examples {
        let mut shell = Command::new("sh");
        shell.args(["-c", command]).current_dir(folder.path("")).env("PATH", &path);
        let outcome = Outcome::of(&mut shell);
        assert!(
            outcome.code == Some(0) && matches(shown, &outcome.stdout),
            "{} shows\n$ {command}\n{shown}but it gives {outcome:#?}",
            page.display()
        );
    }
    examples.len()
}

#[test]
fn every_example_prints_what_its_page_shows() {
    let folders = [root().into(), root().join("docs")].map(|path| fs::read_dir(path).unwrap());
    let files = folders.into_iter().flatten().map(|file| file.unwrap().path());
    let pages = files.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.map(|page| run_page(&page)).sum::<usize>() >= 10);
}

#[test]
fn blocks_are_split_into_commands() {
    let page = "```sh\n$ no\n```\n```console\n$ a \\\n  b\none\ntwo\n$ c\n```\n$ no";
    let expected = [("a \\\nb", "one\ntwo\n"), ("c", "")];
    assert_eq!(examples(page), expected.map(|(command, shown)| (command.into(), shown.into())));
}

#[test]
fn only_dots_and_line_breaks_are_free() {
    assert!(matches("a\nb", "a b\n") && matches("a...c...e", "abcde") && matches("...", ""));
    for (shown, printed) in [("", "a"), ("a", "ab"), ("a...a", "a"), ("...c...b...", "abc")] {
        assert!(!matches(shown, printed), "{shown} {printed}");
    }
}
