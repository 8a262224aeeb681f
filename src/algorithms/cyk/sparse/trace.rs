//! A parse read backwards from the run of an automaton, as Dubé and Feeley read one from a DFA's
//! ("Efficiently building a parse tree from a regular expression", Acta Informatica 37, 2000).
//!
//! A path through the contexts is one stack of the parser. A step that is worked out notes, for each
//! entry that it makes, the rules that it applied and where they hang: from another context of that
//! step (a *link*), or from entries of the stack before it (*holes*). That holds wherever the step
//! recurs, so the run itself is one number for each token. From the one stack at the end of the
//! input, each step then gives the stack before it, and the rules in between.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::forest::{NOTHING, Node, Part, SparseForest};
use crate::algorithms::cyk::binary::RuleId;
use crate::algorithms::cyk::forest::{Derivation, Trees};
use crate::algorithms::cyk::grammar::Id;
use crate::algorithms::cyk::language::Language;
use crate::algorithms::cyk::limits::{self, Limit, MAX_TREE_RULES, MORE_TREE_RULES_PER_TOKEN};

/// A context as one step made it.
pub type Instance = u32;

/// The most pieces that are followed for all the ways to one entry. More take a forest less time.
const MAX_WAY_PARTS: usize = 1 << 16;

pub struct Trace {
    /// Where the nodes of each instance start, and where the last one's end.
    starts: Vec<u32>,
    /// For each entry of each instance, what its step derived before it.
    nodes: Vec<Node>,
    /// The instance of each token's context, and then of the end of the input.
    pub run: Vec<Instance>,
}

impl Default for Trace {
    fn default() -> Self {
        Self { starts: vec![0], nodes: Vec::new(), run: Vec::new() }
    }
}

impl Trace {
    pub fn next_instance(&self) -> Instance {
        self.starts.len() as Instance - 1
    }

    pub fn add_instance(
        &mut self,
        nodes: impl ExactSizeIterator<Item = Node>,
    ) -> Result<(), Limit> {
        limits::reserve(&mut self.nodes, nodes.len())?;
        self.nodes.extend(nodes);
        self.starts.push(self.nodes.len() as u32);
        Ok(())
    }

    #[inline]
    fn places(&self, instance: Instance) -> Range<usize> {
        self.starts[instance as usize] as usize..self.starts[instance as usize + 1] as usize
    }

    #[inline]
    pub fn nodes(&self, instance: Instance) -> &[Node] {
        &self.nodes[self.places(instance)]
    }
}

/// One way in which a step came to an entry.
#[derive(Clone, Default)]
pub struct Way {
    /// The context that it hangs from, unless it hangs from the stack before the step.
    pub link: Option<Instance>,
    /// In [`Rewind::holes`]: the entries that it took from that stack, outermost first. A context
    /// with one entry leaves no choice, and has no place on a stack.
    holes: Range<u32>,
    /// For a count: in how many ways its empty symbols can be derived, and whether it uses a cycle.
    pub times: u64,
    pub is_endless: bool,
}

impl Way {
    /// Whether it stands for a single derivation.
    pub fn is_one(&self) -> bool {
        self.times == 1 && !self.is_endless
    }
}

/// Reads a trace. It works out the ways to an entry when a stack first holds it.
pub struct Rewind<'a> {
    language: &'a Language,
    forest: SparseForest<'a>,
    trace: Trace,
    /// For each of the trace's nodes, its place in `ways`. Empty until it is known.
    known: Vec<[u32; 2]>,
    ways: Vec<Way>,
    holes: Vec<u32>,
    /// For a tree: a piece for each of `ways`, and the rules that make each symbol empty.
    derivation: Option<Derivation>,
    empties: FxHashMap<Id, Vec<RuleId>>,
    partial: Partial,
}

/// A way that has been read up to its `pending` parts.
#[derive(Clone, Default)]
struct Partial {
    way: Way,
    holes: Vec<u32>,
    pending: Vec<Node>,
}

impl<'a> Rewind<'a> {
    /// Also returns the run, which it takes out of the trace.
    pub fn new(
        language: &'a Language,
        forest: SparseForest<'a>,
        mut trace: Trace,
    ) -> (Self, Vec<Instance>) {
        let (known, run) = (vec![[0; 2]; trace.nodes.len()], std::mem::take(&mut trace.run));
        let (ways, holes, derivation, empties, partial) = Default::default();
        (Self { language, forest, trace, known, ways, holes, derivation, empties, partial }, run)
    }

    /// The parse that the trace holds, if at each step it has one way, and that `is_wanted`.
    pub fn derivation(
        mut self,
        run: &[Instance],
        is_wanted: fn(&Way) -> bool,
    ) -> Result<Option<Derivation>, Limit> {
        self.derivation = Some(Derivation::default());
        let (mut stack, mut pieces) = (Vec::new(), Vec::new());
        for &token in run.iter().rev() {
            let mut next = Some(token);
            while let Some(instance) = next {
                let ways = self.ways_to(instance, || stack.pop())?;
                let way = self.way(ways.start);
                if ways.len() > 1 || !is_wanted(way) {
                    return Ok(None);
                }
                limits::reserve(&mut pieces, 1)?;
                pieces.push(ways.start);
                self.holes(way).iter().for_each(|&hole| stack.push(hole));
                next = way.link;
            }
        }
        pieces.reverse();
        let derivation = self.derivation.unwrap_or_default().in_order(pieces);
        let most = MAX_TREE_RULES + MORE_TREE_RULES_PER_TOKEN * run.len();
        let len: usize = derivation.pieces().map(<[_]>::len).sum();
        if len > most { Err(Limit::Tree) } else { Ok(Some(derivation)) }
    }

    /// The numbers of the ways to an entry of `instance`: its only one, or else the one that `pop`
    /// takes from the stack. Fails with [`Limit::Splits`] if there are too many to list.
    #[inline]
    pub fn ways_to(
        &mut self,
        instance: Instance,
        pop: impl FnOnce() -> Option<u32>,
    ) -> Result<Range<u32>, Limit> {
        let places = self.trace.places(instance);
        let index = if places.len() > 1 { pop().expect("a later step left this entry") } else { 0 };
        let place = places.start + index as usize;
        if self.known[place][1] == 0 {
            self.work_out(place)?;
        }
        Ok(self.known[place][0]..self.known[place][1])
    }

    #[inline]
    pub fn way(&self, number: u32) -> &Way {
        &self.ways[number as usize]
    }

    #[inline]
    pub fn holes(&self, way: &Way) -> &[u32] {
        &self.holes[way.holes.start as usize..way.holes.end as usize]
    }

    #[cold]
    fn work_out(&mut self, place: usize) -> Result<(), Limit> {
        let (first, mut partial) = (self.ways.len() as u32, std::mem::take(&mut self.partial));
        partial.way = Way { times: 1, ..Way::default() };
        partial.pending.push(self.trace.nodes[place]);
        let (mut others, mut copied) = (Vec::new(), 0);
        loop {
            while let Some(node) = partial.pending.pop() {
                if let Some(other) = self.read(node, &mut partial)? {
                    copied += other.holes.len() + other.pending.len();
                    others.push(other);
                }
                if copied > MAX_WAY_PARTS {
                    return Err(Limit::Splits);
                }
            }
            limits::reserve(&mut self.holes, partial.holes.len())?;
            limits::reserve(&mut self.ways, 1)?;
            let start = self.holes.len() as u32;
            self.holes.append(&mut partial.holes);
            self.ways.push(Way { holes: start..self.holes.len() as u32, ..partial.way });
            self.derivation.iter_mut().for_each(Derivation::end_piece);
            let Some(other) = others.pop() else { break };
            partial = other;
        }
        (self.known[place], self.partial) = ([first, self.ways.len() as u32], partial);
        Ok(())
    }

    /// Adds `node` to `partial`. Returns a copy that takes the node's next alternative, if any.
    fn read(&mut self, node: Node, partial: &mut Partial) -> Result<Option<Partial>, Limit> {
        let Language { grammar, corners, recursion, .. } = self.language;
        let Partial { way, holes, pending } = partial;
        match self.forest.part(node) {
            Part::Nothing => {}
            Part::Hole(index) => holes.push(index),
            Part::Link(instance) => match *self.trace.nodes(instance) {
                [only] => pending.push(only),
                _ => way.link = Some(instance),
            },
            Part::Opening(rule, skipped) => {
                way.is_endless |= corners.cyclic[grammar.rule(rule).head as usize];
                pending.extend(skipped);
                self.derivation.iter_mut().try_for_each(|it| it.extend(&[rule]))?;
            }
            Part::Empty(symbol) => {
                way.times = way.times.saturating_mul(recursion.empty_ways[symbol as usize]);
                self.add_empty(symbol)?;
            }
            Part::Pair([left, right], next) => {
                let other = (next != NOTHING).then(|| Partial {
                    way: way.clone(),
                    holes: holes.clone(),
                    pending: [pending, &[next][..]].concat(),
                });
                pending.extend([right, left]);
                return Ok(other);
            }
        }
        Ok(None)
    }

    fn add_empty(&mut self, symbol: Id) -> Result<(), Limit> {
        let Some(derivation) = &mut self.derivation else { return Ok(()) };
        if !self.empties.contains_key(&symbol) {
            self.forest.root = self.forest.empty(symbol);
            let first = Trees::new(self.language.corners.has_cycles).next(&self.forest)?;
            self.empties.insert(symbol, first.iter().flat_map(Derivation::rules).collect());
        }
        derivation.extend(&self.empties[&symbol])
    }
}
