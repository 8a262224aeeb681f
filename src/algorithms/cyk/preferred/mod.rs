//! Of several parses, the one that a grammar's author meant, because their own tool gives it.
//!
//! - ANTLR takes, at each decision from left to right, the first alternative that can still lead to a
//!   whole parse. That is the first parse which [`descent`] with backtracking finds.
//! - Lark takes, for each span from the top down, the rule of the highest priority, then the earliest,
//!   and then the split that its parser met first. So [`ranked`] meets them in that order.
//!
//! Each works on the rules as that tool rewrites them. Those have symbols of their own, and a [`Role`]
//! says what each stands for in the tree.

pub mod descent;
pub mod ordered;
pub mod ranked;

use super::grammar::Id;
use super::lexer::lexicon::Kind;

pub enum Preference {
    Ordered(ordered::Ordered),
    Ranked(ranked::Ranked),
}

/// An [`Id`] here is a symbol of the grammar that the other parsers use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A leaf, under a node if the token has a name.
    Token(Kind, Option<Id>),
    Node(Id),
    /// Hands its children to the node above.
    Group,
    /// ANTLR's `EOF`, which reads nothing and leaves nothing.
    End,
    /// A node of a left-recursive rule: an operand, and then a loop of [`Role::Operators`].
    Operand(Id),
    /// Each turn makes a new node, whose first child is the node so far.
    Operators,
    /// A node without children, which the parser does not see.
    Mark(Id),
}
