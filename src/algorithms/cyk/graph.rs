//! Graphs without recursion, as grammars and forests can both be millions deep.

use std::ops::{Index, Range};

use super::limits::{self, Limit};

/// A list of items for each key in `0..len`, in one allocation.
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Groups `pairs` by key, and keeps their order within a key.
    pub fn new(len: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0u32; len + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let total = starts[len + 1] as usize;
        let mut items = pairs.clone().next().map_or(Vec::new(), |(_, item)| vec![item; total]);
        for (key, item) in pairs {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        starts.pop();
        Self { starts, items }
    }

    /// Where the items of `key` are in [`Self::items`].
    #[inline]
    pub fn range(&self, key: u32) -> Range<u32> {
        self.starts[key as usize]..self.starts[key as usize + 1]
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Lists<U> {
        Lists { starts: self.starts.clone(), items: self.items.iter().map(convert).collect() }
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T> Index<u32> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: u32) -> &[T] {
        &self.items[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}

/// Tarjan's algorithm: calls `emit` with each strongly connected component that `roots` reach,
/// after every component that it points to. `index` numbers the nodes within `0..len`.
pub fn for_each_component<N: Copy>(
    len: usize,
    roots: Vec<N>,
    index: impl Fn(N) -> usize,
    mut push_successors: impl FnMut(N, &mut Vec<N>),
    mut emit: impl FnMut(&[N]),
) -> Result<(), Limit> {
    const UNSEEN: u32 = 0;
    const EMITTED: u32 = u32::MAX;
    struct Visit {
        /// The node's successors are the part of `pending` above this.
        floor: usize,
        place: u32,
        lowest_reached: u32,
    }

    // A node's place is its 1-based position in `open`.
    let mut places = limits::filled(UNSEEN, len)?;
    let (mut pending, mut open, mut path) = (roots, Vec::new(), Vec::<Visit>::new());
    loop {
        let floor = path.last().map_or(0, |visit| visit.floor);
        let reached = if pending.len() > floor {
            let node = pending.pop().expect("the list is longer than its floor");
            if places[index(node)] == UNSEEN {
                open.push(node);
                let place = open.len() as u32;
                places[index(node)] = place;
                path.push(Visit { floor: pending.len(), place, lowest_reached: place });
                push_successors(node, &mut pending);
                continue;
            }
            places[index(node)]
        } else {
            let Some(visit) = path.pop() else { return Ok(()) };
            if visit.lowest_reached == visit.place {
                let first = visit.place as usize - 1;
                emit(&open[first..]);
                open.drain(first..).for_each(|node| places[index(node)] = EMITTED);
            }
            visit.lowest_reached
        };
        if let Some(visit) = path.last_mut() {
            visit.lowest_reached = visit.lowest_reached.min(reached);
        }
    }
}

/// The strongly connected components of a graph, numbered so that no edge leads to a greater one.
pub struct Components {
    /// The component of each node.
    pub of: Vec<u32>,
    pub members: Lists<u32>,
    pub len: u32,
}

impl Components {
    pub fn new(
        nodes: usize,
        push_successors: impl FnMut(u32, &mut Vec<u32>),
    ) -> Result<Self, Limit> {
        let (mut of, mut len) = (vec![0; nodes], 0);
        let number = |members: &[u32]| {
            members.iter().for_each(|&member| of[member as usize] = len);
            len += 1;
        };
        let all = (0..nodes as u32).collect();
        for_each_component(nodes, all, |node| node as usize, push_successors, number)?;
        let members = Lists::new(len as usize, of.iter().copied().zip(0..));
        Ok(Self { of, members, len })
    }
}

/// Visits the nodes that `roots` lead to through nodes that are `open`, and closes them. Returns the
/// front of `queue`, which lists them.
///
/// Whether a node is open is as good as random, so this is written without a branch on it: every
/// node goes into the queue, and only an open one stays.
pub fn flood<'q>(
    roots: &[u32],
    edges: &Lists<u32>,
    open: &mut [bool],
    queue: &'q mut Vec<u32>,
) -> &'q [u32] {
    queue.resize(open.len() + 1, 0);
    let (mut visited, mut len, mut nodes) = (0, 0, roots);
    loop {
        for &node in nodes {
            queue[len] = node;
            len += usize::from(std::mem::take(&mut open[node as usize]));
        }
        if visited == len {
            return &queue[..len];
        }
        nodes = &edges[queue[visited]];
        visited += 1;
    }
}

/// Which of the nodes `0..len` can be reached from `roots`.
pub fn reachable<I: Iterator<Item = u32>>(
    len: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> I,
) -> Vec<bool> {
    let mut seen = vec![false; len];
    let mut is_new = |node: &u32| !std::mem::replace(&mut seen[*node as usize], true);
    let mut pending: Vec<u32> = roots.into_iter().filter(&mut is_new).collect();
    while let Some(node) = pending.pop() {
        pending.extend(successors(node).filter(&mut is_new));
    }
    seen
}
