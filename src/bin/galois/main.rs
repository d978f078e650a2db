//! The `galois` command.

mod arguments;
mod batch;
mod constructions;
mod failure;
mod group;
mod json;
mod magma;
mod resolvents;
mod single;
mod table;
mod watchdog;

use std::io::Write;
use std::process::ExitCode;

use clap::CommandFactory;

use arguments::{Arguments, Command};
use failure::{Failure, Status};

fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Group(command) => group::run(&command),
        Command::Batch(command) => batch::run(command),
        Command::Subfields(command) => constructions::subfields(&command),
        Command::FixedField(command) => constructions::fixed_field(&command),
        Command::SplittingField(command) => constructions::splitting_field(&command),
        Command::Action(command) => constructions::action(&command),
        Command::Resolvent(command) => resolvents::resolvent(&command),
        Command::Matrix(command) => resolvents::matrix(&command),
        Command::Facts(input) => group::facts(&input),
        Command::Magma(command) => magma::run(&command),
        Command::Worker(command) => batch::work(&command),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "galois", &mut script);
            std::io::stdout()
                .write_all(&script)
                .map_err(Failure::writing)?;
            Ok(Status::Answered)
        }
    }
}

fn main() -> ExitCode {
    run(Command::read()).unwrap_or_else(Failure::report).into()
}
