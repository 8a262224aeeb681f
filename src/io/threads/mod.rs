//! Blocks worked on by many threads, with their results taken in order.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

use anyhow::Result;

mod placement;

use placement::{LastSeen, Placement};

/// How many threads work, and how many blocks may exist. The second bounds memory when one block,
/// or the reader of the output, is slow.
#[derive(Clone, Copy)]
pub struct Width {
    pub threads: usize,
    pub blocks: usize,
}

impl Width {
    /// Two blocks a thread, which suits blocks that take about equally long.
    pub fn of(threads: usize) -> Self {
        Self { threads, blocks: 2 * threads }
    }

    /// For coding blocks of `block_len` bytes. Small ones go so fast that more than 32 threads would
    /// only wait for memory, and each takes a MiB of it.
    pub fn for_blocks(threads: usize, block_len: usize) -> Self {
        Self::of(if block_len <= 256 * 1024 { threads.min(32) } else { threads })
    }
}

/// Runs `fill`, `work` and `drain` on a sequence of blocks.
///
/// - `fill` loads the next block, or returns false at the end. One thread calls it at a time.
/// - `work` runs on many blocks at once. Each thread keeps its own `Scratch`.
/// - `drain` gets the blocks in the order of their filling, each as soon as it can, and may stop the run.
///
/// An error takes its block's place in that order, so the outcome never depends on timing. Blocks
/// are used again as `drain` left them, by the same thread where possible, which keeps their
/// buffers in its cache. With one thread, none is spawned.
pub fn ordered<Block: Default + Send, Scratch: Default>(
    width: Width,
    fill: impl FnMut(&mut Block) -> Result<bool> + Send,
    work: impl Fn(&mut Scratch, &mut Block) -> Result<()> + Sync,
    drain: impl FnMut(&mut Block) -> Result<ControlFlow<()>> + Send,
) -> Result<()> {
    try_ordered(width, fill, work, drain)
}

/// [`ordered`], for errors of any type.
pub fn try_ordered<Block: Default + Send, Scratch: Default, E: Send>(
    width: Width,
    fill: impl FnMut(&mut Block) -> Result<bool, E> + Send,
    work: impl Fn(&mut Scratch, &mut Block) -> Result<(), E> + Sync,
    drain: impl FnMut(&mut Block) -> Result<ControlFlow<()>, E> + Send,
) -> Result<(), E> {
    let run = Run {
        width,
        source: Mutex::new(Supply { fill, filled: 0, ended: false }),
        work: &work,
        drain: Mutex::new(drain),
        queue: Mutex::new(Queue {
            spare: Vec::new(),
            created: 0,
            finished: BTreeMap::new(),
            drained: 0,
            waiting: 0,
            outcome: Ok(()),
        }),
        block_freed: Condvar::new(),
        stopped: Arc::default(),
        last_seen: LastSeen::default(),
    };
    thread::scope(|scope| run.serve(scope, 0));
    run.queue.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

/// The result of `work` for each number below `count`.
pub fn map<T: Send, Scratch: Default>(
    count: usize,
    threads: usize,
    work: impl Fn(&mut Scratch, usize) -> T + Sync,
) -> Vec<T> {
    const SHARE_LEN: usize = 32;
    let (mut starts, mut all) = ((0..count).step_by(SHARE_LEN), Vec::with_capacity(count));
    let Ok(()) = try_ordered::<(usize, Vec<T>), Scratch, Infallible>(
        Width::of(threads.min(starts.len()).max(1)),
        |(start, _)| Ok(starts.next().map(|next| *start = next).is_some()),
        |scratch, (start, results)| {
            results.extend((*start..count.min(*start + SHARE_LEN)).map(|it| work(scratch, it)));
            Ok(())
        },
        |(_, results)| {
            all.append(results);
            Ok(ControlFlow::Continue(()))
        },
    );
    all
}

/// Runs `job` `threads` times, and at once as far as the system lets threads start.
pub fn together(threads: usize, job: &(dyn Fn() + Sync)) {
    let mut starts = 0..threads;
    let work = |(): &mut (), (): &mut ()| {
        job();
        Ok(())
    };
    ordered(
        Width::of(threads),
        |()| Ok(starts.next().is_some()),
        work,
        |()| Ok(ControlFlow::Continue(())),
    )
    .expect("no step fails");
}

thread_local! {
    /// The stop flag of the run that this thread serves.
    static STOPPED: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Whether the run that this thread serves has stopped, so that a long wait or job can give up.
pub fn is_stopped() -> bool {
    STOPPED.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)))
}

struct Run<'a, Block, Scratch, Fill, Drain, E> {
    width: Width,
    source: Mutex<Supply<Fill>>,
    work: &'a (dyn Fn(&mut Scratch, &mut Block) -> Result<(), E> + Sync),
    drain: Mutex<Drain>,
    queue: Mutex<Queue<Block, E>>,
    block_freed: Condvar,
    stopped: Arc<AtomicBool>,
    last_seen: LastSeen,
}

struct Supply<Fill> {
    fill: Fill,
    filled: u64,
    ended: bool,
}

struct Queue<Block, E> {
    spare: Vec<Owned<Block>>,
    created: usize,
    /// Blocks that wait for their turn, by number.
    finished: BTreeMap<u64, (Owned<Block>, Result<(), E>)>,
    /// The number whose turn it is.
    drained: u64,
    waiting: usize,
    outcome: Result<(), E>,
}

/// A block, and the worker that last had it.
struct Owned<Block> {
    block: Block,
    worker: usize,
}

impl<Block, Scratch, Fill, Drain, E> Run<'_, Block, Scratch, Fill, Drain, E>
where
    Block: Default + Send,
    Scratch: Default,
    E: Send,
    Fill: FnMut(&mut Block) -> Result<bool, E> + Send,
    Drain: FnMut(&mut Block) -> Result<ControlFlow<()>, E> + Send,
{
    fn serve<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, worker: usize) {
        let outer_run = STOPPED.replace(Some(self.stopped.clone()));
        let _on_exit = OnDrop(|| {
            STOPPED.set(outer_run.clone());
            // A panic must not leave the other threads waiting for this one's block.
            if thread::panicking() {
                self.stop(&mut lock(&self.queue), Ok(()));
            }
        });
        let mut scratch = Scratch::default();
        let mut placement = Placement::new(worker);
        let mut may_recruit = worker + 1 < self.width.threads;
        while let Some(mut block) = self.take_spare(worker) {
            placement.keep_apart(&self.last_seen);
            let Some((number, filled)) = self.fill_next(&mut block) else {
                return self.free(&mut lock(&self.queue), Owned { block, worker });
            };
            // Each thread that finds work starts the next, so a short input starts few. If the
            // system refuses one, those that exist do the job.
            if std::mem::take(&mut may_recruit) {
                let _ = thread::Builder::new()
                    .spawn_scoped(scope, move || self.serve(scope, worker + 1));
                // A thread that is queued behind this one has to run before it can move away.
                thread::yield_now();
            }
            let outcome = filled.and_then(|()| (self.work)(&mut scratch, &mut block));
            self.hand_in(number, Owned { block, worker }, outcome);
        }
    }

    /// A block to fill, or `None` once the run has stopped.
    fn take_spare(&self, worker: usize) -> Option<Block> {
        let mut queue = lock(&self.queue);
        while !self.stopped.load(Ordering::Relaxed) {
            if let Some(own) = queue.spare.iter().rposition(|spare| spare.worker == worker) {
                return Some(queue.spare.remove(own).block);
            }
            if queue.created < self.width.blocks.max(1) {
                queue.created += 1;
                return Some(Block::default());
            }
            if let Some(spare) = queue.spare.pop() {
                return Some(spare.block);
            }
            queue.waiting += 1;
            queue = self.block_freed.wait(queue).unwrap_or_else(PoisonError::into_inner);
            queue.waiting -= 1;
        }
        None
    }

    fn fill_next(&self, block: &mut Block) -> Option<(u64, Result<(), E>)> {
        let mut source = lock(&self.source);
        if source.ended || self.stopped.load(Ordering::Relaxed) {
            return None;
        }
        let filled = (source.fill)(block);
        source.ended = !matches!(filled, Ok(true));
        if matches!(filled, Ok(false)) {
            return None;
        }
        source.filled += 1;
        Some((source.filled - 1, filled.map(drop)))
    }

    /// Queues a finished block, then drains every block whose turn has come. While one is being
    /// drained, its number is neither queued nor counted, so no other thread drains.
    fn hand_in(&self, number: u64, block: Owned<Block>, outcome: Result<(), E>) {
        let mut queue = lock(&self.queue);
        queue.finished.insert(number, (block, outcome));
        loop {
            let turn = queue.drained;
            let Some((mut next, outcome)) = queue.finished.remove(&turn) else { return };
            drop(queue);
            let flow = outcome.and_then(|()| lock(&self.drain)(&mut next.block));
            queue = lock(&self.queue);
            if !matches!(flow, Ok(ControlFlow::Continue(()))) {
                return self.stop(&mut queue, flow.map(drop));
            }
            queue.drained += 1;
            self.free(&mut queue, next);
        }
    }

    fn free(&self, queue: &mut Queue<Block, E>, block: Owned<Block>) {
        queue.spare.push(block);
        // Waking costs a system call even when nobody sleeps.
        if queue.waiting > 0 {
            self.block_freed.notify_one();
        }
    }

    fn stop(&self, queue: &mut Queue<Block, E>, outcome: Result<(), E>) {
        queue.outcome = outcome;
        self.stopped.store(true, Ordering::Relaxed);
        self.block_freed.notify_all();
    }
}

/// A poisoned lock means that a panic is already ending the run.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use anyhow::ensure;

    use super::*;

    const WIDTHS: [Width; 4] = [
        Width { threads: 1, blocks: 1 },
        Width { threads: 2, blocks: 4 },
        Width { threads: 7, blocks: 3 },
        Width { threads: 7, blocks: 50 },
    ];

    /// Squares 0..500, failing or stopping at the given numbers.
    fn squares(
        width: Width,
        bad_fill: usize,
        bad_work: usize,
        last: usize,
    ) -> (Vec<usize>, Result<()>) {
        let (mut numbers, mut drained) = (0..500, Vec::new());
        let in_flight = AtomicUsize::new(0);
        let outcome = ordered(
            width,
            |block: &mut usize| {
                let Some(number) = numbers.next() else { return Ok(false) };
                ensure!(number != bad_fill, "fill {number}");
                assert!(in_flight.fetch_add(1, Ordering::SeqCst) < width.blocks);
                *block = number;
                Ok(true)
            },
            |(): &mut (), block| {
                ensure!(*block != bad_work, "work {block}");
                (0..*block % 5).for_each(|_| thread::yield_now());
                *block *= *block;
                Ok(())
            },
            |block| {
                in_flight.fetch_sub(1, Ordering::SeqCst);
                drained.push(*block);
                Ok(if *block == last * last {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                })
            },
        );
        (drained, outcome)
    }

    #[test]
    fn results_errors_and_stops_come_in_order() {
        let never = 1000;
        for width in WIDTHS {
            for (bad_fill, bad_work, last, count, error) in [
                (never, never, never, 500, None),
                (101, 100, never, 100, Some("work 100")),
                (100, never, never, 100, Some("fill 100")),
                (102, 101, 100, 101, None),
            ] {
                let (drained, outcome) = squares(width, bad_fill, bad_work, last);
                assert_eq!(drained, (0..count).map(|n| n * n).collect::<Vec<_>>());
                assert_eq!(outcome.err().map(|error| error.to_string()).as_deref(), error);
            }
        }
    }
}
