#!/usr/bin/env python3
"""Keeps the shipped certificates and their records in step; see docs/reproducing.md."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "certificates"
CATALOGUE = FOLDER / "catalogue.toml"
ARITHMETIC = "producer/arithmetic.toml"
SOURCES = [ARITHMETIC, "producer/src", "checker/src", "Cargo.lock"]
CARGO_FLAGS = ["--release", "--locked", "--workspace"]
# A certificate is small if its entry gives at most so many seconds.
SMALL_SECONDS = 30
# One `key = value` a line. Such values are JSON as well as TOML.
ENTRY = re.compile(r"^\[\[certificate\]\]\n((?:\w+ = .*\n)+)", re.MULTILINE)
REVISION = re.compile(r"^revision = (\d+)$", re.MULTILINE)
ITERATES = re.compile(r"^iterates = .*$", re.MULTILINE)

Entry = dict[str, Any]


def output_of(*command: str | Path) -> tuple[bool, str]:
    """Whether a command succeeds in the repository, and what it prints on stdout."""
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    return done.returncode == 0, done.stdout.strip()


def binary(name: str) -> Path:
    """Builds a binary, unless BINARIES names a folder that has it."""
    if "BINARIES" in os.environ:
        return Path(os.environ["BINARIES"]).resolve() / name
    if not output_of("cargo", "build", *CARGO_FLAGS, "--bin", name)[0]:
        sys.exit(f"catalogue: {name} does not build")
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / name


def parse_entry(lines: str) -> Entry:
    pairs = (line.split(" = ", 1) for line in lines.splitlines())
    return {key: json.loads(value) for key, value in pairs}


def read_entries() -> dict[str, Entry]:
    entries = map(parse_entry, ENTRY.findall(CATALOGUE.read_text()))
    return {entry["name"]: entry for entry in entries}


def write_entries(entries: dict[str, Entry]) -> None:
    """Rewrites each entry in its place, among the comments. New ones go to the end."""

    def text(entry: Entry) -> str:
        given = {key: value for key, value in entry.items() if value is not None}
        lines = (f"{key} = {json.dumps(x, ensure_ascii=False)}\n" for key, x in given.items())
        return "[[certificate]]\n" + "".join(lines)

    left = dict(entries)
    old = ENTRY.sub(lambda m: text(left.pop(parse_entry(m[1])["name"])), CATALOGUE.read_text())
    CATALOGUE.write_text(old + "".join("\n" + text(entry) for entry in left.values()))


def shipped_files() -> list[Path]:
    """In the order in which scripts/verify lists them."""
    return sorted(FOLDER.rglob("*.sbc"), key=lambda file: (file.parent, file.name))


def maker(commit: str | None) -> tuple[str, int | None]:
    """The lasting name of a commit and its revision. The default is the producer as it stands."""
    if commit is None:
        if output_of("git", "status", "--porcelain", "--", *SOURCES)[1]:
            sys.exit("catalogue: commit the changes to the producer and the checker first")
        commit = output_of("git", "log", "-1", "--format=%H", "--", *SOURCES)[1]
    exists, name = output_of("git", "rev-parse", "--verify", "--short=12", f"{commit}^{{commit}}")
    if not exists:
        sys.exit(f"catalogue: there is no commit {commit}")
    has_main = output_of("git", "rev-parse", "--verify", "--quiet", "main")[0]
    if has_main and not output_of("git", "merge-base", "--is-ancestor", name, "main")[0]:
        sys.exit(f"catalogue: merge {name} into main first, since a rebase would rename it")
    revision = REVISION.search(output_of("git", "grep", "-h", "", name, "--", ARITHMETIC)[1])
    return name, int(revision[1]) if revision else None


def write_records(entries: dict[str, Entry], changed: list[Path]) -> None:
    """Verifies the changed files, and records them. The records of missing files are dropped."""
    verdicts_file, sums_file = FOLDER / "expected.jsonl", FOLDER / "SHA256SUMS"
    verdict_lines = verdicts_file.read_text().splitlines()
    sums = {line[66:]: line[:64] for line in sums_file.read_text().splitlines()}
    if changed:
        paths = [file.relative_to(ROOT) for file in changed]
        is_verified, found = output_of(binary("sharpbound-check"), "--json", *paths)
        if not is_verified:
            sys.exit(f"{found}\ncatalogue: nothing is recorded, since not all were verified")
        verdict_lines += found.splitlines()
    for file in changed:
        sums[str(file.relative_to(FOLDER))] = hashlib.sha256(file.read_bytes()).hexdigest()
    verdicts = {ROOT / json.loads(line)["file"]: line for line in verdict_lines}

    files = [file for file in shipped_files() if file in verdicts]
    names = [str(file.relative_to(FOLDER)) for file in files]
    verdicts_file.write_text("".join(verdicts[file] + "\n" for file in files))
    sums_file.write_text("".join(f"{sums[name]}  {name}\n" for name in names))
    for name in entries.keys() - {file.stem for file in files}:
        entries[name].update(commit=None, revision=None)
    write_entries(entries)
    for file in changed:
        print(f"{file.stem}: {json.loads(verdicts[file])['statement']}")


def declare(_: argparse.Namespace) -> None:
    """Declare that the producer now writes other bytes."""
    passes, report = output_of("cargo", "test", *CARGO_FLAGS, "--lib", "the_arithmetic_is")
    iterates = ITERATES.search(report)
    if not passes and not iterates:
        sys.exit(f"{report}\ncatalogue: the test of the iterates did not finish")
    text = (ROOT / ARITHMETIC).read_text()
    if iterates:
        text = ITERATES.sub(iterates[0], text)
    text = REVISION.sub(lambda old: f"revision = {int(old[1]) + 1}", text)
    (ROOT / ARITHMETIC).write_text(text)
    print(f"The arithmetic is now revision {REVISION.findall(text)[0]}; commit {ARITHMETIC}.")


def remake(options: argparse.Namespace) -> None:
    """Make the small certificates again, and record those that prove their theorems."""
    commit, revision = maker(None)
    entries, files = read_entries(), {file.stem: file for file in shipped_files()}
    small = [name for name in entries if entries[name]["seconds"] <= SMALL_SECONDS]
    names = options.names or [name for name in small if name in files]
    if not set(names) <= files.keys() & entries.keys():
        sys.exit("catalogue: only a shipped certificate is remade; `record` adds a new one")
    changed, failed = [], []
    with tempfile.TemporaryDirectory() as folder:
        command: list[str | Path] = [binary("sharpbound"), "reproduce", "--quiet"]
        command += ["--catalogue", CATALOGUE, "--out-dir", folder]
        for name in names:
            is_reproduced, report = output_of(*command, name)
            print(report, flush=True)
            if not is_reproduced:
                failed.append(name)
                continue
            new = Path(folder, f"{name}.sbc")
            if new.read_bytes() != files[name].read_bytes():
                changed.append(name)
                entries[name]["commit"] = commit
            entries[name]["revision"] = revision
        for name in changed:
            shutil.copyfile(Path(folder, f"{name}.sbc"), files[name])
    write_records(entries, [files[name] for name in changed])
    print(f"Of {len(names)} certificates, {len(changed)} have new bytes.")
    if failed:
        sys.exit(f"catalogue: these are left as they were: {' '.join(failed)}")


def record(options: argparse.Namespace) -> None:
    """Verify one new or remade certificate, and record its commit, checksum and verdict."""
    file = options.file.resolve()
    if file not in shipped_files():
        sys.exit(f"catalogue: {options.file} is not a file certificates/**/NAME.sbc")
    entries = read_entries()
    entry = entries.setdefault(file.stem, {"name": file.stem})
    for key in ["title", "seconds", "arguments"]:
        entry[key] = getattr(options, key) or entry.get(key)
        if entry[key] is None:
            sys.exit("catalogue: a new entry needs --title, --seconds and, after --, its command")
    entry["commit"], entry["revision"] = maker(options.commit)
    write_records(entries, [file])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, dest="command")
    parsers = {}
    for action in [declare, remake, record]:
        parsers[action.__name__] = commands.add_parser(action.__name__, help=action.__doc__)
        parsers[action.__name__].set_defaults(action=action)
    parsers["remake"].add_argument("names", nargs="*", help="these in place of the small ones")
    add = parsers["record"].add_argument
    add("file", type=Path, help="the certificate, in its place under certificates/")
    add("--commit", help="the commit whose producer made it [default: the present producer's]")
    add("--title", help="one line on what it proves")
    add("--seconds", type=int, help="the CPU time that it took")

    # What follows `--` is the certificate's own command.
    words = sys.argv[1:]
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_args(words[:end])
    options.arguments = words[end + 1 :]
    options.action(options)


if __name__ == "__main__":
    main()
