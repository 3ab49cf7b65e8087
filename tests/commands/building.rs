//! The settings that the build of FLINT gets from `.cargo/`, seen by a small crate in its place.

use std::fs;
use std::process::Command;

use sharpbound_tests::{Folder, Outcome, root};

#[test]
fn our_site_file_applies_whatever_the_system_has_set() {
    for (is_overridden, expected) in [(false, "/.cargo/config.site"), (true, "site: /elsewhere")] {
        let folder = Folder::default();
        fs::create_dir(folder.path(".cargo")).unwrap();
        folder.write(".cargo/config.toml", fs::read(root().join(".cargo/config.toml")).unwrap());
        folder.write("Cargo.toml", "package.name = 'a'\nlib.path = 'lib.rs'\n[workspace]\n");
        folder.write("lib.rs", r#"compile_error!(concat!("site: ", env!("CONFIG_SITE")));"#);
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["check", "--offline", "--target-dir", "target"]).current_dir(folder.path(""));
        cargo.env_remove("CARGO_ENV_CONFIG_SITE").env("CONFIG_SITE", "/elsewhere");
        cargo.envs(is_overridden.then_some(("CARGO_ENV_CONFIG_SITE", "/elsewhere")));
        Outcome::of(&mut cargo).expect(101, expected);
    }
}
