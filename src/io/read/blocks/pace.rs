//! Whether a second thread would speed up the work on a compressed stream.
//!
//! Only one thread can decode it at a time, and handing the decoder on costs more than light work does.

use std::time::{Duration, Instant};

/// Work is light while it takes less than this part of the decoder's time.
const LIGHT_SHARE: u32 = 8;

/// How far work may run over its share, so that one slow block does not decide.
const MAX_CREDIT: Duration = Duration::from_millis(2);

pub struct Pace {
    /// `None` once it is used up.
    credit: Option<Duration>,
    last_loaded: Option<Instant>,
}

impl Pace {
    pub fn new() -> Self {
        Self { credit: Some(MAX_CREDIT), last_loaded: None }
    }

    /// Notes that a block was loaded from `start` to `end`. The time since the last one was work.
    pub fn note_load(&mut self, start: Instant, end: Instant) {
        let work = self.last_loaded.replace(end).map_or(Duration::ZERO, |last| start - last);
        let left = self.credit.and_then(|credit| credit.checked_sub(work));
        self.credit = left.map(|left| MAX_CREDIT.min(left + (end - start) / LIGHT_SHARE));
    }

    pub fn is_work_light(&self) -> bool {
        self.credit.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether work is still light after blocks that each load in 800 µs, and then take `works` µs.
    fn stays_light(works: impl IntoIterator<Item = u64>) -> bool {
        let (mut pace, mut now) = (Pace::new(), Instant::now());
        for work in works {
            let loaded = now + Duration::from_micros(800);
            pace.note_load(now, loaded);
            now = loaded + Duration::from_micros(work);
        }
        pace.is_work_light()
    }

    #[test]
    fn only_lasting_heavy_work_calls_for_threads() {
        assert!(stays_light([50; 999].into_iter().chain([1500]).chain([50; 9])));
        assert!(!stays_light([50; 999].into_iter().chain([400; 9])));
    }
}
