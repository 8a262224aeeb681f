//! Keeping the threads of a run on different cores.
//!
//! Linux often starts or wakes a thread on the core of the one that asked, above all in a virtual
//! machine, and takes milliseconds to part the two. That is a good share of a short run:
//! `benches/run.py placement` measures it.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Where there are more threads than free cores, moving cannot help, so each tries only this often.
const MAX_MOVES: u32 = 4;

/// Which worker last began a block, and on which core. Zero at first.
#[derive(Default)]
pub struct LastSeen(AtomicUsize);

/// One worker's part in keeping apart.
pub struct Placement {
    worker: usize,
    moves_left: u32,
}

impl Placement {
    pub fn new(worker: usize) -> Self {
        Self { worker, moves_left: MAX_MOVES }
    }

    /// Call before each block. Moves this thread if the block before was begun here by another.
    pub fn keep_apart(&mut self, last_seen: &LastSeen) {
        let Some(core) = Core::current() else { return };
        let mine = (core.0 + 1) << 16 | self.worker;
        let last = last_seen.0.swap(mine, Ordering::Relaxed);
        if last != mine && last >> 16 == mine >> 16 && self.moves_left > 0 {
            self.moves_left -= 1;
            // The thread that stays must not take this one for a neighbour, and follow it.
            last_seen.0.store(last, Ordering::Relaxed);
            core.leave();
        }
    }
}

/// The core on which a thread was running.
#[derive(Clone, Copy)]
struct Core(usize);

#[cfg(target_os = "linux")]
impl Core {
    fn current() -> Option<Self> {
        // SAFETY: the call has no arguments.
        let number = unsafe { libc::sched_getcpu() };
        (0..libc::CPU_SETSIZE).contains(&number).then_some(Self(number as usize))
    }

    /// Moves this thread to any other core that it may use. It is not pinned there.
    fn leave(self) {
        let size = size_of::<libc::cpu_set_t>();
        // SAFETY: a zeroed set is valid, `size` is that of both sets, and the core's number fits them.
        unsafe {
            let mut allowed: libc::cpu_set_t = std::mem::zeroed();
            if libc::sched_getaffinity(0, size, &mut allowed) == 0 {
                let mut others = allowed;
                libc::CPU_CLR(self.0, &mut others);
                // With no other core the first call fails, and nothing changes.
                libc::sched_setaffinity(0, size, &others);
                libc::sched_setaffinity(0, size, &allowed);
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
impl Core {
    fn current() -> Option<Self> {
        None
    }

    fn leave(self) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_worker_moves_off_the_core_of_another() {
        let moves = (0..20).filter(|_| {
            let (last_seen, before) = (LastSeen::default(), Core::current().unwrap().0);
            Placement::new(0).keep_apart(&last_seen);
            Placement::new(1).keep_apart(&last_seen);
            Core::current().unwrap().0 != before
        });
        // The scheduler may undo a move now and then.
        let has_room = std::thread::available_parallelism().unwrap().get() > 1;
        assert!(moves.count() > 10 || !has_room);
    }

    #[test]
    fn a_thread_that_leaves_a_core_may_still_use_all() {
        let allowed = || {
            let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
            status.lines().find(|line| line.starts_with("Cpus_allowed:")).unwrap().to_owned()
        };
        let before = allowed();
        Core::current().unwrap().leave();
        assert_eq!(allowed(), before);
    }
}
