//! Choosing the kernel's back end, which must not change a byte.

use std::io::{self, Write};

use sharpbound_tests::{Folder, Outcome};

const VECTOR_KERNELS: [&str; 3] = ["avx2", "ifma", "neon"];

fn run(folder: &Folder, kernel: &str, portable: &str, arguments: &str) -> Outcome {
    let mut command = folder.command("sharpbound", arguments.split(' '));
    Outcome::of(command.env("SHARPBOUND_KERNEL", kernel).env("SHARPBOUND_PORTABLE", portable))
}

#[test]
fn every_kernel_of_this_processor_writes_the_same_bytes() {
    let folder = Folder::default();
    let mut kernels = Vec::new();
    for kernel in VECTOR_KERNELS {
        let version = run(&folder, kernel, "", "--version");
        if version.code == Some(0) {
            version.expect(0, &format!("kernel {kernel})"));
            kernels.push(kernel);
        } else {
            version.expect(2, "which this processor cannot run");
            // The test runner would swallow the output of `eprintln`.
            writeln!(io::stderr(), "NOT COMPARED: this processor lacks the {kernel} kernel")
                .unwrap();
        }
    }
    for problem in ["--dim 143 --cos 1/65 --degree 6", "--dim 3 --cos 1/sqrt(7) --degree 4"] {
        let prove = |kernel| {
            let arguments = format!("code {problem} --threads 3 -o a.sbc");
            run(&folder, kernel, "", &arguments).expect(0, "at most");
            folder.read("a.sbc")
        };
        let expected = prove("portable");
        for kernel in &kernels {
            assert!(prove(kernel) == expected, "{kernel}: {problem}");
        }
    }
}

#[test]
fn a_wrong_name_is_refused_with_the_right_ones() {
    run(&Folder::default(), "avx3", "", "code --dim 20 --cos 1/15 -o a.sbc")
        .expect(2, "SHARPBOUND_KERNEL is \"avx3\", which is not the name of a kernel")
        .expect(2, "portable");
}

#[test]
fn the_portable_kernel_has_a_variable_of_its_own() {
    run(&Folder::default(), "", "1", "--version").expect(0, "kernel portable)");
}
