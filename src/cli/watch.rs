//! Watches running work from another thread: shows progress, and enforces Ctrl-C, the time limit
//! and the memory limit even where the work does not stop by itself, as when it waits for input.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, Once};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use owlq::{Control, Halt};

use super::output::count;
use super::terminal::{self, lock};

const TICK: Duration = Duration::from_millis(20);
const QUIET_TIME: Duration = Duration::from_secs(1);
/// How long work may take to stop and to start printing what it has found.
const GRACE: Duration = Duration::from_secs(1);
/// How long after the first Ctrl-C another one may end the REPL, if the work still has not stopped.
const PATIENCE: Duration = Duration::from_secs(10);

static RUNNING: Mutex<Option<Running>> = Mutex::new(None);

/// The work that Ctrl-C cancels.
struct Running {
    control: Control,
    overrun: Overrun,
    interrupted: Option<Instant>,
}

/// What happens to work that goes on past a limit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overrun {
    Exit,
    /// The process holds edits that must not be lost.
    Wait,
}

/// Watches until it is dropped.
pub(super) struct Watch {
    control: Control,
    watcher: Option<(Sender<()>, JoinHandle<()>)>,
}

struct Watcher {
    control: Control,
    started: Instant,
    timeout: Option<Duration>,
    max_memory: Option<u64>,
    overrun: Overrun,
}

impl Watch {
    pub(super) fn start(
        timeout: Option<Duration>,
        max_memory: Option<u64>,
        overrun: Overrun,
    ) -> Self {
        let control = timeout.into_iter().fold(Control::new(), Control::with_timeout);
        catch_interrupts(Running { control: control.clone(), overrun, interrupted: None });
        if max_memory.is_some() && resident_memory().is_none() {
            terminal::warning("--max-memory has no effect: this system does not report memory use");
        }
        let started = Instant::now();
        let mut watcher =
            Watcher { control: control.clone(), started, timeout, max_memory, overrun };
        let (sender, receiver) = mpsc::channel();
        let thread = thread::spawn(move || {
            while receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                watcher.tick();
            }
        });
        Self { control, watcher: Some((sender, thread)) }
    }

    pub(super) fn control(&self) -> &Control {
        &self.control
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.watcher.take() {
            drop(sender);
            let _ = thread.join();
        }
        *lock(&RUNNING) = None;
        terminal::mute(false);
        terminal::hide_progress();
    }
}

impl Watcher {
    fn tick(&mut self) {
        let elapsed = self.started.elapsed();
        if let Some(limit) = self.max_memory.filter(|&limit| resident_memory() > Some(limit)) {
            let reason = format!("the memory limit of {} MiB was reached", limit >> 20);
            if self.overrun == Overrun::Exit {
                terminal::abandon(&reason);
            }
            terminal::incomplete(&reason);
            self.control.cancel();
            self.max_memory = None;
        }
        if elapsed < QUIET_TIME || terminal::is_writing(GRACE) {
            return;
        }
        let overdue = self.timeout.is_some_and(|limit| elapsed.saturating_sub(limit) > GRACE);
        let interrupted = lock(&RUNNING).as_ref().and_then(|running| running.interrupted);
        let ignored = interrupted.is_some_and(|at| at.elapsed() > GRACE);
        if (overdue || ignored) && self.overrun == Overrun::Exit {
            terminal::abandon(&if overdue { Halt::Timeout } else { Halt::Cancelled }.to_string());
        }
        let calls = match self.control.tableau_calls() {
            0 => String::new(),
            calls => format!(", {}", count(calls as usize, "tableau call")),
        };
        terminal::show_progress(&format!("working: {} s{calls} (Ctrl-C stops)", elapsed.as_secs()));
    }
}

fn catch_interrupts(running: Running) {
    static HANDLER: Once = Once::new();
    *lock(&RUNNING) = Some(running);
    // Without a handler Ctrl-C ends the process, which is the next best thing.
    HANDLER.call_once(|| drop(ctrlc::set_handler(interrupt)));
}

fn interrupt() {
    let mut running = lock(&RUNNING);
    let Some(Running { control, overrun, interrupted }) = running.as_mut() else {
        if !std::io::stdin().is_terminal() {
            terminal::abandon(&Halt::Cancelled.to_string());
        }
        return;
    };
    control.cancel();
    let is_printing = terminal::is_writing(TICK);
    match (*overrun, interrupted.get_or_insert_with(Instant::now).elapsed()) {
        (Overrun::Exit, _) if is_printing => terminal::abandon("the output was cut short"),
        (Overrun::Wait, _) if is_printing => terminal::mute(true),
        (Overrun::Wait, waited) if waited > PATIENCE => terminal::abandon("the work did not stop"),
        _ => {}
    }
}

/// The memory that the process holds now, in bytes.
pub(super) fn resident_memory() -> Option<u64> {
    let kibibytes = if cfg!(target_os = "linux") {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse::<u64>()
    } else {
        let arguments = ["-o", "rss=", "-p", &std::process::id().to_string()];
        let output = std::process::Command::new("ps").args(arguments).output().ok()?;
        String::from_utf8_lossy(&output.stdout).trim().parse()
    };
    Some(kibibytes.ok()? << 10)
}
