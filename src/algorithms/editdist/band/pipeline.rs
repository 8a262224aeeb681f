//! One sweep on several threads (a wavefront).
//!
//! Each thread takes the next few rows, a *stage*, and follows the stage above it along the band: that one
//! hands down its edges as it finishes them. A stage's columns are chosen before the stage above is done,
//! from the thread's own last front, which makes the band a little wider and keeps every useful cell.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Mutex, PoisonError};

use super::{Band, Front, Goal, Kernel};

/// Edges are handed down this many at a time. Fewer would keep a stage closer behind, for more messages.
const BATCH_LEN: usize = 16;

/// With fewer edges in the band for each thread, the threads would mostly wait for each other.
const LEAST_EDGES_PER_THREAD: usize = 96;

/// A stage asks this often for a batch before it sleeps: about as long as a few batches take. Waking it for
/// each would cost the stage above more than the batch did.
const SPINS: usize = 10_000;

/// What a kernel calls as it moves along a front.
pub trait Link<Edge> {
    /// Before it reads `edges[index]`.
    fn receive(&mut self, _edges: &mut [Edge], _index: usize) {}
    /// Once `done`, the first edges, are final.
    fn send(&mut self, _done: &[Edge]) {}
}

/// For a front that one thread has to itself.
pub struct Alone;

impl<Edge> Link<Edge> for Alone {}

/// A stage's ties to its neighbours. Of the batches, only the first has a start and a base.
pub struct Between<Edge> {
    above: Receiver<Front<Edge>>,
    below: Sender<Front<Edge>>,
    received: usize,
    sent: usize,
}

impl<Edge: Clone + Default> Link<Edge> for Between<Edge> {
    #[inline]
    fn receive(&mut self, edges: &mut [Edge], index: usize) {
        while self.received <= index && self.received < edges.len() {
            // Where the stage above ends, the rest gains nothing.
            let Some(batch) = self.next_batch() else { return self.received = edges.len() };
            let len = batch.edges.len().min(edges.len() - self.received);
            edges[self.received..][..len].clone_from_slice(&batch.edges[..len]);
            self.received += len;
        }
    }

    #[inline]
    fn send(&mut self, done: &[Edge]) {
        if done.len() >= self.sent + BATCH_LEN {
            self.flush(done);
        }
    }
}

impl<Edge: Clone + Default> Between<Edge> {
    /// The front that comes from above, cut to the columns of `wanted`. Most edges have yet to arrive.
    fn open<K: Kernel<Edge = Edge>>(&mut self, kernel: &K, wanted: &Front<Edge>) -> Front<Edge> {
        let mut front = self.next_batch().expect("a stage announces its start");
        while front.columns::<K>().end < wanted.start
            && let Some(batch) = self.next_batch()
        {
            front.edges.extend(batch.edges);
        }
        front.trim(kernel, |column, _| column <= wanted.start);
        self.received = front.edges.len();
        front.end_at::<K>(wanted.columns::<K>().end);
        let _ = self.below.send(Front { edges: Vec::new(), ..front });
        front
    }

    /// `None` once the stage above has ended.
    fn next_batch(&self) -> Option<Front<Edge>> {
        for _ in 0..SPINS {
            match self.above.try_recv() {
                Err(TryRecvError::Empty) => std::hint::spin_loop(),
                outcome => return outcome.ok(),
            }
        }
        self.above.recv().ok()
    }

    fn flush(&mut self, done: &[Edge]) {
        // The stage below may have ended sooner.
        let _ = self.below.send(Front { edges: done[self.sent..].to_vec(), ..Front::default() });
        self.sent = done.len();
    }
}

/// What the next stage starts from.
struct NextStage<Edge> {
    row: usize,
    /// `None` once the pipeline has ended.
    above: Option<Receiver<Front<Edge>>>,
    lowest: Front<Edge>,
}

/// Moves `front` down by stages of `rows` rows, for as long as the band is wide and `goal` in reach.
pub(super) fn run<K: Kernel<Edge: Send + Sync> + Clone + Sync>(
    band: &Band<K>,
    front: &mut Front<K::Edge>,
    goal: Goal,
    rows: usize,
    descend: impl Fn(&mut K, &mut Front<K::Edge>, &mut Between<K::Edge>) + Sync,
) {
    // Starting only at twice the least width keeps a pipeline from ending as soon as it has begun.
    let threads = band.meter.threads.min(front.edges.len() / (2 * LEAST_EDGES_PER_THREAD));
    if threads < 2 {
        return;
    }
    let (below, above) = channel();
    below.send(front.clone()).expect("the receiver is at hand");
    drop(below);
    let next_stage =
        Mutex::new(NextStage { row: front.row, above: Some(above), lowest: front.clone() });
    let lock = || next_stage.lock().unwrap_or_else(PoisonError::into_inner);
    let take_stage = |own: &mut Front<K::Edge>| {
        let mut next_stage = lock();
        let (top, above) = (next_stage.row, next_stage.above.take()?);
        let is_worthwhile = top + rows <= goal.cell.row
            && band.fit(own, top + rows - own.row, goal)
            && own.edges.len() >= threads * LEAST_EDGES_PER_THREAD;
        let (below, next) = is_worthwhile.then(channel)?;
        (next_stage.row, next_stage.above) = (top + rows, Some(next));
        Some((top, Between { above, below, received: 0, sent: 0 }))
    };
    (band.meter.together)(threads, &|| {
        let (mut kernel, mut own) = (band.kernel.clone(), front.clone());
        while let Some((top, mut link)) = take_stage(&mut own) {
            own = Front { row: top, ..link.open(&kernel, &own) };
            descend(&mut kernel, &mut own, &mut link);
            link.flush(&own.edges);
            own.row += rows;
            (band.meter.report)(own.row, band.rows);
        }
        let lowest = &mut lock().lowest;
        if own.row > lowest.row {
            *lowest = own;
        }
    });
    *front = std::mem::take(&mut lock().lowest);
}
