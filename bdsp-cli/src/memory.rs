//! Ending with a message, and not an abort, when the work passes a cap on memory.
//!
//! Any allocation can be the one that fails, and stable Rust then aborts with no way to step in. So under a cap the
//! work is done by a second process, and the first reports how it ended. Without a cap there is only one.

use std::env;
use std::os::unix::process::{ExitStatusExt, parent_id};
use std::process::{self, Command, ExitCode, ExitStatus};

use rustix::process::{
    Resource, Rlimit, Signal, getrlimit, set_parent_process_death_signal, setrlimit,
};

use crate::failure::Failure;

/// Set for the second process, to the id of the first.
const PARENT_ID: &str = "BDSP_WATCHER";

/// Has another process run the command if memory is capped. `None` leaves the work to this one.
pub(crate) fn run_in_child_if_capped() -> Option<ExitCode> {
    if let Some(parent) = env::var_os(PARENT_ID) {
        // Killing the command must stop its work, even if the kill came before this line.
        let _ = set_parent_process_death_signal(Some(Signal::KILL));
        return (parent != *parent_id().to_string()).then_some(ExitCode::FAILURE);
    }
    let cap = [Resource::As, Resource::Data]
        .into_iter()
        .filter_map(|resource| getrlimit(resource).current)
        .min()?;
    // A refusal is no crash, so it leaves no core file and prints no backtrace.
    let no_core = Rlimit {
        current: Some(0),
        ..getrlimit(Resource::Core)
    };
    let _ = setrlimit(Resource::Core, no_core);
    let status = Command::new(env::current_exe().ok()?)
        .args(env::args_os().skip(1))
        .env("RUST_BACKTRACE", "0")
        .env(PARENT_ID, process::id().to_string())
        .spawn()
        .ok()?
        .wait();
    Some(match status {
        Ok(status) if status.signal() == Some(Signal::ABORT.as_raw()) => {
            Failure::out_of_memory(format_args!("out of memory: the cap is {} MiB", cap >> 20))
                .report()
        }
        Ok(status) => exit_code(status),
        Err(error) => Failure::from(error).report(),
    })
}

/// The status as a shell would give it.
fn exit_code(status: ExitStatus) -> ExitCode {
    let code = status.code().or(status.signal().map(|signal| 128 + signal));
    code.and_then(|code| u8::try_from(code).ok())
        .map_or(ExitCode::FAILURE, ExitCode::from)
}
