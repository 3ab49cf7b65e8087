//! End-to-end tests of the commands, a topic a file.

mod checkpoint;
mod code;
mod construct;
mod energy;
mod inspect;
mod not_universal;
mod reference;
mod verify_script;
