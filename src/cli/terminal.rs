//! The two standard streams. Every write goes through one lock, so that a progress line is wiped
//! before anything else appears.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use owlq::Warning;

use super::output::{Style, safe};

/// How many warnings of one kind are printed.
const WARNINGS_OF_A_KIND: usize = 3;

struct Screen {
    shows_progress: bool,
    in_mid_line: bool,
    last_output: Option<Instant>,
    /// Whether the reader of standard output has gone.
    closed: bool,
}

static SCREEN: Mutex<Screen> = Mutex::new(Screen {
    shows_progress: false,
    in_mid_line: false,
    last_output: None,
    closed: false,
});

/// Whether the rest of one result is discarded, because Ctrl-C came while it was printed.
static MUTED: AtomicBool = AtomicBool::new(false);

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// If standard error is gone, there is nobody left to tell.
fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Takes the lock, with the progress line wiped.
fn clear_screen() -> MutexGuard<'static, Screen> {
    let mut screen = lock(&SCREEN);
    if std::mem::take(&mut screen.shows_progress) {
        to_stderr("\r\x1b[K");
    }
    screen
}

fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// See <https://no-color.org>.
pub(super) fn wants_colour() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && !is_dumb()
}

/// Standard output. Once its reader has gone it discards the rest, so that the exit code still
/// gives the verdict.
pub(super) struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut screen = clear_screen();
        if !screen.closed && !MUTED.load(Relaxed) {
            let mut stdout = io::stdout().lock();
            match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => screen.closed = true,
                result => result?,
            }
            screen.in_mid_line = !bytes.ends_with(b"\n") && stdout.is_terminal();
        }
        screen.last_output = Some(Instant::now());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn mute(muted: bool) {
    if MUTED.swap(muted, Relaxed) && !muted {
        plain("\n");
        incomplete("the output was cut short");
    }
}

pub(super) fn is_closed() -> bool {
    lock(&SCREEN).closed
}

/// Whether results are being written, or were within this time.
pub(super) fn is_writing(within: Duration) -> bool {
    let recent =
        |screen: MutexGuard<Screen>| screen.last_output.is_some_and(|at| at.elapsed() < within);
    SCREEN.try_lock().map_or(true, recent) || !lock(&UNFINISHED).is_empty()
}

pub(super) fn show_progress(text: &str) {
    if let Ok(mut screen) = SCREEN.try_lock()
        && !screen.in_mid_line
        && io::stderr().is_terminal()
        && !is_dumb()
    {
        to_stderr(&format!("\r{text}\x1b[K"));
        screen.shows_progress = true;
    }
}

pub(super) fn hide_progress() {
    drop(clear_screen());
}

/// Prints lines on standard error.
pub(super) fn plain(text: &str) {
    message("", text);
}

fn message(prefix: &str, text: &str) {
    let lines: Vec<_> = text.lines().map(safe).collect();
    let _screen = clear_screen();
    to_stderr(&format!("{prefix}{}\n", lines.join("\n")));
}

fn labelled(style: Style, label: &str, text: &str) {
    let colour = io::stderr().is_terminal() && wants_colour();
    message(&format!("{} ", style.paint(label, colour)), text);
}

pub(super) fn error(text: &str) {
    labelled(Style::Bad, "error:", text);
}

pub(super) fn warning(text: &str) {
    labelled(Style::Caution, "warning:", text);
}

pub(super) fn incomplete(text: &str) {
    labelled(Style::Caution, "incomplete:", text);
}

pub(super) fn hint(text: &str) {
    labelled(Style::Faint, "hint:", text);
}

/// Prints the first few warnings of each kind, and counts the rest.
pub(super) fn warnings(all: &[Warning]) {
    let mut kinds = Vec::new();
    for first in all {
        if kinds.contains(&first.kind) {
            continue;
        }
        kinds.push(first.kind);
        let group: Vec<_> = all.iter().filter(|other| other.kind == first.kind).collect();
        let shown =
            if group.len() > WARNINGS_OF_A_KIND + 1 { WARNINGS_OF_A_KIND } else { group.len() };
        group[..shown].iter().for_each(|one| warning(&one.to_string()));
        if shown < group.len() {
            let (more, kind) = (group.len() - shown, first.kind);
            warning(&format!("and {more} more of this kind ({kind}); `owlq info` lists them"));
        }
    }
}

/// A file that is removed unless it has been renamed by the time this is dropped.
pub(super) struct Unfinished<'a>(&'a Path);

impl<'a> Unfinished<'a> {
    pub(super) fn new(path: &'a Path) -> Self {
        lock(&UNFINISHED).push(path.to_owned());
        Self(path)
    }
}

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(self.0);
        lock(&UNFINISHED).retain(|path| path != self.0);
    }
}

/// Ends the process from any thread, and leaves no unfinished file behind.
pub(super) fn abandon(reason: &str) -> ! {
    let wipe = if io::stderr().is_terminal() { "\r\x1b[K" } else { "" };
    to_stderr(&format!("{wipe}incomplete: {reason}\n"));
    let unfinished = lock(&UNFINISHED);
    for path in unfinished.iter() {
        let _ = std::fs::remove_file(path);
    }
    std::process::exit(super::Status::Incomplete as i32)
}
