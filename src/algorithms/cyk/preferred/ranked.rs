//! Earley's parser in its plain form, over all the ways to cut the text, keeping the best way to derive
//! each span. Its forest is E. Scott's ("SPPF-style parsing from Earley recognisers", ENTCS 203(2), 2008).
//!
//! The best way is one that is not empty, then has the greatest sum of priorities, and then the earliest
//! rule. What is left, Lark settles by the order in which it comes upon the ways. So this parser has the
//! same order: items wait on a stack, and predictions are made breadth first. It has none of the fast
//! parsers' savings, and is only asked about input that is ambiguous.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Role;
use crate::algorithms::cyk::event::Event;
use crate::algorithms::cyk::grammar::{Id, Rule};
use crate::algorithms::cyk::graph::{self, Lists};
use crate::algorithms::cyk::lexer::Lexer;
use crate::algorithms::cyk::limits::{self, Limit};

/// A position in [`Ranked::dots`].
type Dot = u32;
/// A position in [`Chart::nodes`].
type Node = u32;
const NO_NODE: Node = Node::MAX;

/// Rules in their order, with a priority for each symbol.
pub struct Ranked {
    roles: Vec<Role>,
    priorities: Vec<i64>,
    rules: Vec<Rule>,
    start: Id,
    /// Each place in each rule: that rule, and the symbol that comes next, marks aside.
    dots: Vec<(u32, Option<Id>)>,
    /// By head, the first dot of each rule.
    entries: Lists<Dot>,
}

#[derive(Clone, Copy)]
struct Item {
    dot: Dot,
    /// The number of the Earley set in which its rule began.
    origin: u32,
    /// What stands before the dot.
    node: Node,
}

/// A way to derive a span: all of a rule up to some symbol, and that symbol. A token's parts are its bytes.
#[derive(Clone, Copy)]
struct Way {
    dot: Dot,
    parts: [Node; 2],
    priority: i64,
}

/// What comes to a later place in the text.
enum Arrival {
    /// An item, and the token that it reads on the way.
    Reading(Item, Node),
    /// An item that is carried over skipped text.
    Waiting(Item),
}

#[derive(Default)]
struct Chart {
    /// The best way for each node.
    nodes: Vec<Way>,
    /// The items of all finished sets that wait for a rule, by set and then by symbol.
    waiting: Vec<Item>,
    sets: Vec<Range<usize>>,
    /// Of the present set: the items that wait for a rule, for a token, and to be handled.
    items: Vec<Item>,
    scanning: Vec<Item>,
    agenda: Vec<Item>,
    /// Its items that end the start symbol, which skipped text may follow.
    whole: Vec<Item>,
    seen: FxHashSet<(Dot, u32)>,
    predicted: FxHashSet<Id>,
    /// Its nodes, by symbol or else by dot, and by origin; and the ways to them after the first.
    labelled: FxHashMap<(Result<Id, Dot>, u32), Node>,
    other_ways: Vec<(Node, Way)>,
    work_left: usize,
}

impl Ranked {
    pub fn new(roles: Vec<Role>, priorities: Vec<i64>, rules: Vec<Rule>, start: Id) -> Self {
        let (mut dots, mut entries) = (Vec::new(), Vec::new());
        for (number, rule) in (0..).zip(&rules) {
            entries.push((rule.left, dots.len() as Dot));
            let read =
                rule.right.iter().filter(|&&it| !matches!(roles[it as usize], Role::Mark(_)));
            dots.extend(read.map(|&symbol| (number, Some(symbol))).chain([(number, None)]));
        }
        let entries = Lists::new(roles.len(), entries.into_iter());
        Self { roles, priorities, rules, start, dots, entries }
    }

    /// The best parse of `text`, if it has one. `work` bounds the items that are made.
    pub fn best_parse(
        &self,
        lexer: &mut Lexer,
        text: &[u8],
        work: usize,
    ) -> Result<Option<Vec<Event>>, Limit> {
        let mut chart = Chart { work_left: work, ..Chart::default() };
        let (mut arrivals, mut at) = (BTreeMap::<usize, Vec<Arrival>>::new(), 0);
        let mut first_node = 0;
        self.predict(self.start, &mut chart)?;
        loop {
            self.complete(&mut chart)?;
            self.keep_best_ways(first_node, &mut chart)?;
            for item in chart.whole.iter_mut().filter(|item| item.node == NO_NODE) {
                item.node = chart.labelled[&(Ok(self.start), item.origin)];
            }
            if at == text.len() {
                let parse = chart.whole.iter().find(|item| item.origin == 0);
                return parse.map(|root| self.events(root.node, &chart.nodes)).transpose();
            }
            self.scan(&mut chart, lexer, text, at, &mut arrivals)?;
            for end in lexer.skipped_ends(text, at)? {
                let carried = chart.scanning.iter().chain(&chart.whole);
                arrivals.entry(end).or_default().extend(carried.map(|&it| Arrival::Waiting(it)));
            }
            self.close_set(&mut chart)?;
            let Some((next, arrived)) = arrivals.pop_first() else { return Ok(None) };
            (at, first_node) = (next, chart.nodes.len() as Node);
            for arrival in arrived {
                match arrival {
                    Arrival::Reading(item, token) => self.advance(item, token, &mut chart)?,
                    Arrival::Waiting(item) => self.add(item, &mut chart)?,
                }
            }
        }
    }

    fn next(&self, item: &Item) -> Option<Id> {
        self.dots[item.dot as usize].1
    }

    fn rule(&self, dot: Dot) -> &Rule {
        &self.rules[self.dots[dot as usize].0 as usize]
    }

    fn is_token(&self, symbol: Id) -> bool {
        matches!(self.roles[symbol as usize], Role::Token(..))
    }

    fn add(&self, item: Item, chart: &mut Chart) -> Result<(), Limit> {
        chart.work_left = chart.work_left.checked_sub(1).ok_or(Limit::Preference)?;
        if chart.seen.insert((item.dot, item.origin)) {
            match self.next(&item) {
                Some(next) if self.is_token(next) => chart.scanning.push(item),
                next => {
                    let is_whole = next.is_none() && self.rule(item.dot).left == self.start;
                    chart.whole.extend(is_whole.then_some(item));
                    chart.items.extend(next.map(|_| item));
                    chart.agenda.push(item);
                }
            }
        }
        Ok(())
    }

    /// Earley's predictor, for `symbol` and all that it can start with.
    fn predict(&self, symbol: Id, chart: &mut Chart) -> Result<(), Limit> {
        let mut queue = Vec::from_iter(chart.predicted.insert(symbol).then_some(symbol));
        let mut done = 0;
        while let Some(&head) = queue.get(done) {
            done += 1;
            for &dot in &self.entries[head] {
                let item = Item { dot, origin: chart.sets.len() as u32, node: NO_NODE };
                self.add(item, chart)?;
                let first = self.next(&item).filter(|&first| !self.is_token(first));
                queue.extend(first.filter(|&first| chart.predicted.insert(first)));
            }
        }
        Ok(())
    }

    /// Earley's completer, in turns with the predictor, until the set is whole.
    fn complete(&self, chart: &mut Chart) -> Result<(), Limit> {
        let (here, mut empty) = (chart.sets.len() as u32, FxHashMap::default());
        let mut parents = Vec::new();
        while let Some(mut item) = chart.agenda.pop() {
            if let Some(next) = self.next(&item) {
                self.predict(next, chart)?;
                empty.get(&next).map_or(Ok(()), |&node| self.advance(item, node, chart))?;
                continue;
            }
            if item.node == NO_NODE {
                item.node = self.add_way(item, [NO_NODE; 2], chart)?;
            }
            let head = Some(self.rule(item.dot).left);
            let candidates = if item.origin == here {
                empty.extend(head.map(|head| (head, item.node)));
                &chart.items[..]
            } else {
                let set = &chart.waiting[chart.sets[item.origin as usize].clone()];
                let set = &set[set.partition_point(|it| self.next(it) < head)..];
                &set[..set.partition_point(|it| self.next(it) == head)]
            };
            parents.extend(candidates.iter().filter(|it| self.next(it) == head));
            parents.drain(..).try_for_each(|parent| self.advance(parent, item.node, chart))?;
        }
        Ok(())
    }

    /// Earley's scanner: sends each item whose token matches at `at` to that token's end.
    fn scan(
        &self,
        chart: &mut Chart,
        lexer: &mut Lexer,
        text: &[u8],
        at: usize,
        arrivals: &mut BTreeMap<usize, Vec<Arrival>>,
    ) -> Result<(), Limit> {
        for &item in &chart.scanning {
            let symbol = self.next(&item).expect("it waits for a token") as usize;
            if let Role::Token(kind, _) = self.roles[symbol]
                && let Some(end) = lexer.token_end(kind, text, at)?
            {
                let token = chart.nodes.len() as Node;
                limits::reserve(&mut chart.nodes, 1)?;
                let (parts, priority) = ([at as Node, end as Node], self.priorities[symbol]);
                chart.nodes.push(Way { dot: item.dot, parts, priority });
                arrivals.entry(end).or_default().push(Arrival::Reading(item, token));
            }
        }
        Ok(())
    }

    /// Moves the dot of `item` over `child`.
    fn advance(&self, item: Item, child: Node, chart: &mut Chart) -> Result<(), Limit> {
        let moved = Item { dot: item.dot + 1, ..item };
        let node = self.add_way(moved, [item.node, child], chart)?;
        self.add(Item { node, ..moved }, chart)
    }

    fn add_way(&self, item: Item, parts: [Node; 2], chart: &mut Chart) -> Result<Node, Limit> {
        let label = self.next(&item).map_or(Ok(self.rule(item.dot).left), |_| Err(item.dot));
        let new = chart.nodes.len() as Node;
        let node = *chart.labelled.entry((label, item.origin)).or_insert(new);
        let way = self.weighed(Way { dot: item.dot, parts, priority: 0 }, &chart.nodes);
        if node == new {
            limits::reserve(&mut chart.nodes, 1)?;
            chart.nodes.push(way);
        } else {
            limits::reserve(&mut chart.other_ways, 1)?;
            chart.other_ways.push((node, way));
        }
        Ok(node)
    }

    /// `way` with the sum of the priorities in it.
    fn weighed(&self, way: Way, nodes: &[Way]) -> Way {
        let is_whole = self.dots[way.dot as usize].1.is_none();
        let own = if is_whole { self.priorities[self.rule(way.dot).left as usize] } else { 0 };
        let parts = way.parts.iter().filter_map(|&part| nodes.get(part as usize));
        Way { priority: parts.fold(own, |sum, part| sum.saturating_add(part.priority)), ..way }
    }

    /// Chooses a way for each node from `first` on, parts before wholes. In a cycle, a way may only use
    /// the nodes that were made before its own, so that the tree ends.
    fn keep_best_ways(&self, first: Node, chart: &mut Chart) -> Result<(), Limit> {
        let Chart { nodes, other_ways, .. } = chart;
        if other_ways.is_empty() {
            return Ok(());
        }
        let len = nodes.len() - first as usize;
        let others = other_ways.iter().map(|&(node, way)| (node - first, way));
        let ways = Lists::new(len, (0..).zip(nodes[first as usize..].to_vec()).chain(others));
        let own_parts = |way: &Way| {
            let parts = way.parts.into_iter().filter(|&part| part != NO_NODE);
            parts.filter_map(|part| part.checked_sub(first))
        };
        let mut is_settled = vec![false; len];
        graph::for_each_component(
            len,
            (0..len as Node).collect(),
            |node| node as usize,
            |node, parts| parts.extend(ways[node].iter().flat_map(own_parts)),
            |cycle| {
                let mut cycle = cycle.to_vec();
                cycle.sort_unstable();
                for node in cycle {
                    let is_usable = |way: &&Way| own_parts(way).all(|it| is_settled[it as usize]);
                    let usable = ways[node].iter().filter(is_usable);
                    let weighed = usable.map(|&way| self.weighed(way, nodes));
                    let best = weighed.clone().min_by_key(|way| {
                        (way.parts == [NO_NODE; 2], Reverse(way.priority), way.dot)
                    });
                    // An empty way is taken last, but Lark still counts its priority.
                    let best = best.zip(weighed.map(|way| way.priority).max());
                    let (best, priority) = best.expect("its first way has older parts");
                    nodes[(first + node) as usize] = Way { priority, ..best };
                    is_settled[node as usize] = true;
                }
            },
        )
    }

    fn close_set(&self, chart: &mut Chart) -> Result<(), Limit> {
        chart.items.sort_by_key(|item| self.next(item));
        limits::reserve(&mut chart.waiting, chart.items.len())?;
        chart.sets.push(chart.waiting.len()..chart.waiting.len() + chart.items.len());
        chart.waiting.append(&mut chart.items);
        chart.scanning.clear();
        chart.whole.clear();
        chart.seen.clear();
        chart.predicted.clear();
        chart.labelled.clear();
        chart.other_ways.clear();
        Ok(())
    }

    fn events(&self, root: Node, nodes: &[Way]) -> Result<Vec<Event>, Limit> {
        // Each is a symbol and its node, or the end of a node.
        let (mut events, mut pending) = (Vec::new(), vec![Some((self.start, root))]);
        while let Some(task) = pending.pop() {
            limits::reserve(&mut events, 3)?;
            let Some((symbol, node)) = task else {
                events.push(Event::Close);
                continue;
            };
            let role = self.roles[symbol as usize];
            if let Role::Node(name) | Role::Mark(name) | Role::Token(_, Some(name)) = role {
                events.push(Event::Open(name));
                pending.push(None);
            }
            let Some(&Way { dot, mut parts, .. }) = nodes.get(node as usize) else { continue };
            if self.is_token(symbol) {
                events.push(Event::Leaf(parts[0] as usize..parts[1] as usize));
                continue;
            }
            for &child in self.rule(dot).right.iter().rev() {
                if let Role::Mark(_) = self.roles[child as usize] {
                    pending.push(Some((child, NO_NODE)));
                    continue;
                }
                pending.push(Some((child, parts[1])));
                parts = nodes.get(parts[0] as usize).map_or([NO_NODE; 2], |before| before.parts);
            }
        }
        Ok(events)
    }
}
