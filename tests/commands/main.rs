//! End-to-end tests of the commands, a topic a file.

mod angle;
mod certificates;
mod checkpoint;
mod code;
mod code_from;
mod construct;
mod docs;
mod energy;
mod format_1;
mod format_2;
mod inspect;
mod kernel;
mod layers;
mod minimize;
mod not_universal;
mod outputs;
mod reading;
mod reference;
mod reproduce;
mod riesz;
mod sdp;
mod stopping;
mod two_point_limit;
mod universal;
mod usage;
mod verify_script;
