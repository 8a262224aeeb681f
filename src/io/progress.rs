//! A progress bar on stderr, shown only on a terminal and only once work has taken a second.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);

/// The bar that is on the screen. There is room for one.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Counts work done. Threads may share it. Dropping it clears the bar.
pub struct Progress {
    counts: Arc<Counts>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

#[derive(Default)]
struct Counts {
    done: AtomicU64,
    /// Zero while unknown.
    total: AtomicU64,
}

impl Progress {
    /// For work on `total` bytes, or on a stream of unknown length.
    pub fn bytes(label: &str, total: Option<u64>) -> Self {
        Self::start(label, total, "{binary_bytes} at {binary_bytes_per_sec}")
    }

    /// For work in steps that mean nothing to the user. With no total, it shows the time spent.
    pub fn steps(label: &str, total: Option<u64>) -> Self {
        Self::start(label, total, "{elapsed}")
    }

    /// Counts, and never shows.
    pub fn hidden() -> Self {
        Self { counts: Arc::default(), painter: None }
    }

    fn start(label: &str, total: Option<u64>, detail: &'static str) -> Self {
        let mut progress = Self::hidden();
        progress.set(0, total.unwrap_or(0));
        if std::io::stderr().is_terminal() {
            let (finish, finished) = mpsc::channel();
            let (label, counts) = (label.to_owned(), progress.counts.clone());
            let painter =
                thread::Builder::new().spawn(move || paint(label, detail, &counts, &finished));
            progress.painter = painter.ok().map(|painter| (finish, painter));
        }
        progress
    }

    pub fn advance(&self, amount: u64) {
        self.counts.done.fetch_add(amount, Ordering::Relaxed);
    }

    /// For work that learns its size as it goes.
    pub fn set(&self, done: u64, total: u64) {
        self.counts.done.store(done, Ordering::Relaxed);
        self.counts.total.store(total, Ordering::Relaxed);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((finish, painter)) = self.painter.take() {
            drop(finish);
            let _ = painter.join();
        }
    }
}

/// Runs `print` with the bar off the screen, so that the two do not share a line.
pub fn without_progress<R>(print: impl FnOnce() -> R) -> R {
    match &*shown() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

fn shown() -> MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn paint(label: String, detail: &str, counts: &Counts, finished: &Receiver<()>) {
    let still_running_after = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !still_running_after(DELAY) {
        return;
    }
    let bar = match &mut *shown() {
        Some(_) => return,
        free => {
            free.insert(ProgressBar::no_length().with_elapsed(DELAY).with_message(label)).clone()
        }
    };
    let style =
        |template: String| ProgressStyle::with_template(&template).expect("a valid template");
    let open_ended = style(format!("{{msg}} {{spinner}} {detail}"));
    let measured = style(format!("{{msg}} {{wide_bar}} {{percent:>3}}% {detail}, {{eta}} left"));
    loop {
        let total = counts.total.load(Ordering::Relaxed);
        bar.set_style(if total == 0 { open_ended.clone() } else { measured.clone() });
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(counts.done.load(Ordering::Relaxed));
        });
        if !still_running_after(REDRAW) {
            break;
        }
    }
    let mut shown = shown();
    bar.finish_and_clear();
    *shown = None;
}
