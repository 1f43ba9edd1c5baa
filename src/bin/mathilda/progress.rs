//! On a terminal, a line on standard error for work that takes long.

use parking_lot::Mutex;
use std::io::{self, IsTerminal, Write};
use std::sync::Once;
use std::time::{Duration, Instant};

const QUIET_TIME: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);
/// Returns to the start of the terminal's line, and writes blanks over it. Not every console knows escape sequences.
const ERASE: &str = "\r                                        \r";

struct Status {
    /// The line that is running, and since when.
    running: Option<(usize, Instant)>,
    is_shown: bool,
}

static STATUS: Mutex<Status> = Mutex::new(Status { running: None, is_shown: false });

pub fn is_wanted() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn start(line: usize) {
    static WATCHER: Once = Once::new();
    // The work goes on without its display if no thread can be made.
    WATCHER.call_once(|| drop(std::thread::Builder::new().spawn(watch)));
    STATUS.lock().running = Some((line, Instant::now()));
}

pub fn stop() {
    STATUS.lock().running = None;
    hidden(|| ());
}

/// Keeps the display out of the way of other output.
pub fn hidden<T>(write: impl FnOnce() -> T) -> T {
    let mut status = STATUS.lock();
    if std::mem::take(&mut status.is_shown) {
        let _ = write!(io::stderr(), "{ERASE}");
    }
    write()
}

fn watch() {
    loop {
        std::thread::sleep(REFRESH);
        let mut status = STATUS.lock();
        if let Some((line, since)) = status.running.filter(|(_, since)| since.elapsed() >= QUIET_TIME) {
            status.is_shown = true;
            let _ = write!(io::stderr(), "{ERASE}mathilda: line {line}, {} s", since.elapsed().as_secs());
        }
    }
}
