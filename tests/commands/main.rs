//! End-to-end tests of the commands, a topic a file.

mod construct;
mod inspect;
mod not_universal;
mod reference;
mod verify_script;
