//! What Library Checker's dynamic tree problems share.
//!
//! The input is `N Q`, the nodes' values, N − 1 edges `u v` numbered from 0, and Q queries.
//! Query `0 u v w x` cuts uv and links wx. Query 1 changes a value, and query 2 prints a line.

use lct::{Monoid, NodeForest, NodeId};
use std::fmt::Write as _;
use std::io::Write as _;
use std::process::ExitCode;

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub(crate) struct Input<'a> {
    words: std::str::SplitAsciiWhitespace<'a>,
    nodes: u64,
}

impl Input<'_> {
    pub(crate) fn number(&mut self) -> Result<u64> {
        let word = self.words.next().ok_or("the input ends too soon")?;
        Ok(word
            .parse()
            .map_err(|_| format!("{word:?} is not a whole number from 0 to 2^64 - 1"))?)
    }

    pub(crate) fn node(&mut self) -> Result<NodeId> {
        match self.number()? {
            node if node < self.nodes => Ok(NodeId::new(node as usize)),
            node => Err(format!("there is no node {node}").into()),
        }
    }
}

pub(crate) trait Problem: Sized {
    type Monoid: Monoid;

    fn value(input: &mut Input<'_>) -> Result<<Self::Monoid as Monoid>::Value>;

    /// Query 1.
    fn change(forest: &mut NodeForest<Self::Monoid>, input: &mut Input<'_>) -> Result<()>;

    /// Query 2.
    fn ask(forest: &mut NodeForest<Self::Monoid>, input: &mut Input<'_>) -> Result<u64>;

    fn solve(text: &str) -> Result<String> {
        let input = &mut Input { words: text.split_ascii_whitespace(), nodes: 0 };
        let (nodes, queries) = (input.number()?, input.number()?);
        let mut forest: NodeForest<_> =
            (0..nodes).map(|_| Self::value(input)).collect::<Result<_>>()?;
        input.nodes = nodes;
        for _ in 1..nodes {
            forest.connect(input.node()?, input.node()?)?;
        }
        let mut answers = String::new();
        for _ in 0..queries {
            match input.number()? {
                0 => {
                    forest.disconnect(input.node()?, input.node()?)?;
                    forest.connect(input.node()?, input.node()?)?;
                }
                1 => Self::change(&mut forest, input)?,
                2 => writeln!(answers, "{}", Self::ask(&mut forest, input)?)?,
                kind => return Err(format!("there is no query {kind}").into()),
            }
        }
        match input.words.next() {
            Some(word) => Err(format!("{word:?} follows the last query").into()),
            None => Ok(answers),
        }
    }

    /// From standard input to standard output.
    fn run() -> ExitCode {
        let text = std::io::read_to_string(std::io::stdin()).map_err(Into::into);
        let answers = text.and_then(|text| Self::solve(&text));
        match answers.and_then(|answers| Ok(std::io::stdout().write_all(answers.as_bytes())?)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("error: {error}");
                ExitCode::FAILURE
            }
        }
    }
}
