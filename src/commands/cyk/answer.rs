//! Answers the question about one input.

use anyhow::Result;

use super::job::Job;
use super::rejection::Explainer;
use super::reply::Reply;
use super::settings::Question;
use crate::algorithms::cyk::error::ParseError;
use crate::algorithms::cyk::forest::Probability;
use crate::algorithms::cyk::grammar::Tokens;
use crate::algorithms::cyk::language::Language;
use crate::algorithms::cyk::limits::{Limit, MAX_EXPLAINED_TOKENS};
use crate::algorithms::cyk::parser::Parser;
use crate::algorithms::cyk::tree::Parse;
use crate::algorithms::cyk::{general, textbook};
use crate::algorithms::simd::SimdLevel;
use crate::outcome::Status;
use crate::render::explain::cyk as explain;

/// One thread's parser, and what it remembers from one input to the next.
pub struct Worker<'a> {
    job: &'a Job<'a>,
    parser: Parser<'a>,
    explainer: Explainer<'a>,
}

/// Why an input has no more results.
enum Stop {
    Parse(ParseError),
    /// A general grammar's "no", which has no place in the input.
    NotDerived,
    /// The input is accepted, and has no node to extract.
    NothingFound,
    Write(anyhow::Error),
}

impl<T: Into<ParseError>> From<T> for Stop {
    fn from(failure: T) -> Self {
        Self::Parse(failure.into())
    }
}

impl<'a> Worker<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Self {
            job,
            parser: Parser::new(job.language, SimdLevel::current()),
            explainer: Explainer::new(job),
        }
    }

    /// Only a failed write is an error. A limit ends this input alone.
    pub fn answer(&mut self, reply: &mut Reply) -> Result<Status> {
        let rejection = match (self.results(reply), self.job.question) {
            (Err(Stop::Write(error)), _) => return Err(error),
            (Err(Stop::Parse(ParseError::Limit(limit))), _) => {
                reply.report(limit);
                return Ok(Status::Failed);
            }
            (outcome, Question::Filter { wanted }) => {
                if outcome.is_ok() == wanted {
                    reply.input(wanted);
                }
                return Ok(Status::yes_if(outcome.is_ok() == wanted));
            }
            (Ok(()), _) => return Ok(Status::Yes),
            (Err(Stop::NothingFound), _) => return Ok(Status::No),
            (Err(Stop::NotDerived), _) => None,
            (Err(Stop::Parse(ParseError::Rejected(rejection))), _) => Some(rejection),
        };
        reply.rejected(
            rejection
                .map(|it| self.explainer.explain(it, reply.text, self.parser.lexemes()))
                .as_ref(),
        );
        Ok(Status::No)
    }

    /// Prints the results of an accepted input.
    fn results(&mut self, reply: &mut Reply) -> Result<(), Stop> {
        let text = reply.text;
        match self.job.question {
            Question::Filter { .. } => self.decide(reply)?,
            Question::Verdict | Question::Explain => {
                self.decide(reply)?;
                reply.accepted();
            }
            Question::Count => reply.count(&self.parser.count(text)?),
            Question::Extract => {
                let parse = self.one_parse(reply)?;
                if !reply.parts(&parse).map_err(Stop::Write)? {
                    return Err(Stop::NothingFound);
                }
            }
            Question::Best => {
                let derivation = self.parser.parse_all(text)?.best()?;
                let probability = Probability::of(&derivation, &self.job.language.grammar);
                reply.tree(&Parse::Derived(derivation), Some(probability)).map_err(Stop::Write)?;
            }
            Question::Trees { most: 1 } => {
                let parse = self.one_parse(reply)?;
                reply.tree(&parse, None).map_err(Stop::Write)?;
            }
            Question::Trees { most } => {
                let mut parses = self.parser.parse_all(text)?;
                for _ in 0..most {
                    let Some(derivation) = parses.next_tree()? else { break };
                    reply.tree(&Parse::Derived(derivation), None).map_err(Stop::Write)?;
                }
            }
        }
        Ok(())
    }

    /// The parse that the grammar prefers, or else any.
    fn one_parse(&mut self, reply: &mut Reply) -> Result<Parse<'a>, ParseError> {
        let mut obstacle = None;
        if let Some(preference) = self.job.preference {
            match self.parser.parse_as(preference, reply.text) {
                Err(ParseError::Limit(limit)) => obstacle = Some(limit),
                outcome => return outcome,
            }
        }
        let derivation = self.parser.parse_once(reply.text)?;
        if let Some(limit) = obstacle {
            reply.report(format_args!("warning: of several parses, any may be taken: {limit}"));
        }
        Ok(Parse::Derived(derivation))
    }

    /// Reaches a verdict, and under `--explain` draws the way there.
    fn decide(&mut self, reply: &mut Reply) -> Result<(), Stop> {
        let Job { grammar, language, question, style, .. } = *self.job;
        if !grammar.rewrites.is_empty() {
            let forms = general::derive(grammar, &language.alphabet, reply.text)?
                .ok_or(Stop::NotDerived)?;
            if question == Question::Explain {
                explain::draw_derivation(grammar, &forms, style, &mut reply.answers.out);
            }
            return Ok(());
        }
        if question == Question::Explain {
            self.draw_table(reply.text, &mut reply.answers.out)?;
        }
        Ok(self.parser.recognize(reply.text)?)
    }

    fn draw_table(&mut self, text: &[u8], out: &mut Vec<u8>) -> Result<(), Limit> {
        let Language { grammar, alphabet, .. } = self.job.language;
        self.parser.cut(text)?;
        let tokens = || alphabet.tokens(text, self.parser.lexemes());
        if tokens().nth(MAX_EXPLAINED_TOKENS).is_some() {
            return Err(Limit::Explained);
        }
        let tokens = tokens().map(|it| (&text[it.start..it.end], alphabet.terminals(it.class)));
        let (tokens, terminals): (Vec<_>, Vec<_>) = tokens.unzip();
        let table = textbook::Table::fill(grammar, &terminals);
        explain::draw(
            grammar,
            &table,
            &tokens,
            matches!(self.job.grammar.tokens, Tokens::Words | Tokens::Lexed),
            self.job.style,
            out,
        );
        Ok(())
    }
}
