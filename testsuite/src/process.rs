//! Runs a process under a time limit, and collects its output and what it used.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// What a runaway process wrote past this is not read.
const MAX_OUTPUT: u64 = 64 << 20;

pub struct Finished {
    pub status: ExitStatus,
    pub timed_out: bool,
    pub stdout: String,
    pub stderr: String,
    pub wall: Duration,
    /// User and system time, with that of the children that it waited for.
    pub cpu: Duration,
    pub peak_bytes: u64,
}

/// Runs `command` to its end. After `limit` it is killed, with all that it started.
pub fn run(command: &mut Command, input: &str, limit: Duration) -> io::Result<Finished> {
    let (mut stdin, stdout, stderr) = (tempfile::tempfile()?, appending_file()?, appending_file()?);
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).process_group(0);

    let start = Instant::now();
    let pid = command.spawn()?.id() as libc::pid_t;
    let (running, ended) = mpsc::channel::<()>();
    let watchdog = thread::spawn(move || {
        let timed_out = ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout);
        if timed_out {
            kill_group(pid);
        }
        timed_out
    });
    let (status, usage) = wait(pid)?;
    let wall = start.elapsed();
    drop(running);

    let duration = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    Ok(Finished {
        status,
        timed_out: watchdog.join().expect("the watchdog does not panic"),
        stdout: contents(stdout)?,
        stderr: contents(stderr)?,
        wall,
        cpu: duration(usage.ru_utime) + duration(usage.ru_stime),
        peak_bytes: usage.ru_maxrss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 },
    })
}

/// Appending keeps the order of writes even if the process opens `/dev/stdout` anew.
fn appending_file() -> io::Result<File> {
    Ok(tempfile::Builder::new().append(true).tempfile()?.into_file())
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

#[allow(unsafe_code)]
fn wait(pid: libc::pid_t) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, so zero is a value of it.
    let mut usage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals of the types that `wait4` writes.
    while unsafe { libc::wait4(pid, &mut status, 0, &mut usage) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok((ExitStatus::from_raw(status), usage))
}

#[allow(unsafe_code)]
fn kill_group(leader: libc::pid_t) {
    // SAFETY: the call takes no pointers, and the group is the one that `run` made for its child.
    unsafe { libc::killpg(leader, libc::SIGKILL) };
}
