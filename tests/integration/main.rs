//! Tests of the product from outside: the command, the C ABI and the public Rust API.

mod builtins;
mod c_abi;
mod cases;
mod command;
mod deep_operands;
mod extremes;
mod generated_code;
mod hostile;
mod infix;
mod limits;
mod operators;
mod ordinary_input;
mod released;
mod scoping;
#[path = "../properties/seeds.rs"]
mod seeds;
mod sources;
mod support;
mod terminal;
