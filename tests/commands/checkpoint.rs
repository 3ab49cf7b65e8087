use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use sharpbound_tests::{Folder, Outcome};

const PROBLEM: &str = "code --dim 3 --cos 1/(sqrt(8)+1) --degree 7";

fn arguments(problem: &str) -> impl Iterator<Item = &str> {
    problem.split(' ').chain(["--checkpoint", "saved", "-o", "resumed.sbc"])
}

fn resume(folder: &Folder, problem: &str) -> Outcome {
    folder.produce(arguments(problem))
}

/// Kills a run once it has saved a new checkpoint. Says whether it got that far before it ended.
fn kill_after_a_save(folder: &Folder, problem: &str) -> bool {
    let saved = || std::fs::read(folder.path("saved")).ok();
    let before = saved();
    let mut command = folder.command("sharpbound", arguments(problem));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while saved().is_none_or(|now| Some(now) == before) && child.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    !folder.path("resumed.sbc").exists()
}

#[test]
fn a_run_that_is_killed_again_and_again_ends_in_the_same_bytes() {
    let energy = "energy --dim 3 --points 7 --potential (1+x)^5 --degree 4";
    for problem in [PROBLEM, "code --dim 21 --cos 1/21", energy] {
        let folder = Folder::default();
        folder.prove(problem.split(' '));
        let kills = (0..60).take_while(|_| kill_after_a_save(&folder, problem)).count();
        assert!(kills > 0, "{problem}");
        resume(&folder, problem).expect(0, "wrote");
        assert!(folder.read("resumed.sbc") == folder.read("proof.sbc"), "{problem}");
        assert!(!folder.path("saved").exists());
    }
}

#[test]
fn a_wrong_checkpoint_is_refused_by_name_and_left_as_it_is() {
    let folder = Folder::default();
    assert!(kill_after_a_save(&folder, PROBLEM));
    let intact = folder.read("saved");
    let changed = |place: usize| {
        let mut bytes = intact.clone();
        bytes[place] ^= 2;
        bytes
    };
    for (bytes, problem, cause) in [
        (
            intact.clone(),
            "code --dim 3 --cos 1/3 --degree 7",
            "belongs to another problem (code, dim 3",
        ),
        (intact.clone(), &format!("{PROBLEM} --digits 50"), "belongs to another problem"),
        (changed(intact.len() / 2), PROBLEM, "is damaged"),
        (intact[..intact.len() - 1].to_vec(), PROBLEM, "is damaged"),
        (changed(8), PROBLEM, "was written by a newer release"),
        (b"notes".to_vec(), PROBLEM, "is not a checkpoint"),
    ] {
        folder.write("saved", &bytes);
        resume(&folder, problem).expect(2, &format!("the checkpoint saved {cause}"));
        assert!(folder.read("saved") == bytes);
    }
    folder.write("saved", intact);
    resume(&folder, PROBLEM).expect(0, "resuming from the checkpoint");
}
