//! The grammar of expressions.

use rug::Rational;

use super::tokens::{Relation, Token, tokens};
use super::{Fault, fault};

const NESTING: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub column: usize,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Number(Rational),
    Variable(String),
    Negative(Box<Node>),
    Sum(Vec<Node>),
    Product(Vec<(Joint, Node)>),
    /// The base and the exponent.
    Power(Box<[Node; 2]>),
    /// A polynomial, and a nearby number or the ends of an interval.
    Root(Box<Node>, Vec<Node>),
    /// A name, the expression that uses it, and its value.
    Where(String, Box<[Node; 2]>),
}

/// How a factor is joined to those before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Joint {
    Times,
    Over,
    Beside,
}

/// Expressions with comparisons between them; each comparison comes with its column.
pub(super) struct Chain {
    pub first: Node,
    pub rest: Vec<(usize, Relation, Node)>,
}

struct Parser {
    tokens: Vec<(usize, Token)>,
    next: usize,
    depth: usize,
}

type Parse = Result<Node, Fault>;

fn closing(token: &Token) -> Option<char> {
    let pairs = [('(', ')'), ('[', ']'), ('{', '}')];
    pairs.into_iter().find(|(open, _)| *token == Token::Symbol(*open)).map(|(_, close)| close)
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].1
    }

    fn column(&self) -> usize {
        self.tokens[self.next].0
    }

    fn skip(&mut self, token: Token) -> bool {
        let found = *self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn expected<T>(&self, what: &str) -> Result<T, Fault> {
        let found = match self.peek() {
            Token::End => ", but the text ends".into(),
            Token::Symbol(',') => ", not ',' (a decimal takes a point)".into(),
            Token::Symbol(c) => format!(", not '{c}'"),
            _ => String::new(),
        };
        fault(self.column(), format!("expected {what}{found}"))
    }

    fn close(&mut self, bracket: char) -> Result<(), Fault> {
        if self.skip(Token::Symbol(bracket)) {
            Ok(())
        } else {
            self.expected(&format!("'{bracket}'"))
        }
    }

    fn nested(&mut self, part: fn(&mut Self) -> Parse) -> Parse {
        if self.depth == NESTING {
            return fault(self.column(), format!("the nesting is deeper than {NESTING}"));
        }
        self.depth += 1;
        let node = part(self);
        self.depth -= 1;
        node
    }

    fn expression(&mut self) -> Parse {
        let (column, body) = (self.column(), self.sum()?);
        if !self.skip(Token::Where) {
            return Ok(body);
        }
        let Token::Variable(name) = self.peek().clone() else {
            return self.expected("a letter, as in 'where a = sqrt(2)'");
        };
        self.next += 1;
        if !self.skip(Token::Relation(Relation::Equal)) {
            return self.expected("'='");
        }
        Ok(Node { column, kind: Kind::Where(name, Box::new([body, self.sum()?])) })
    }

    fn sum(&mut self) -> Parse {
        let (column, mut terms) = (self.column(), vec![self.product()?]);
        while matches!(self.peek(), Token::Symbol('+' | '-')) {
            terms.push(self.product()?);
        }
        Ok(Node { column, kind: Kind::Sum(terms) })
    }

    fn product(&mut self) -> Parse {
        let (column, mut factors) = (self.column(), vec![(Joint::Times, self.signed()?)]);
        loop {
            let joint = match self.peek() {
                Token::Symbol('*') => Joint::Times,
                Token::Symbol('/') => Joint::Over,
                Token::Symbol('(' | '[' | '{') => Joint::Beside,
                Token::Variable(_) | Token::Radical(_) | Token::Root => Joint::Beside,
                Token::Number(_) => return self.expected("an operator before this number"),
                _ => return Ok(Node { column, kind: Kind::Product(factors) }),
            };
            self.next += usize::from(joint != Joint::Beside);
            factors.push((joint, self.signed()?));
        }
    }

    fn signed(&mut self) -> Parse {
        let (column, mut negative) = (self.column(), false);
        while let Token::Symbol(sign @ ('+' | '-')) = self.peek() {
            negative ^= *sign == '-';
            self.next += 1;
        }
        let mut node = self.nested(Self::atom)?;
        if self.skip(Token::Symbol('^')) {
            let column = self.column();
            node = Node { column, kind: Kind::Power(Box::new([node, self.nested(Self::signed)?])) };
        }
        Ok(if negative { Node { column, kind: Kind::Negative(Box::new(node)) } } else { node })
    }

    fn atom(&mut self) -> Parse {
        let (column, token) = self.tokens[self.next].clone();
        self.next += 1;
        if let Some(bracket) = closing(&token) {
            let inner = self.expression()?;
            self.close(bracket)?;
            return Ok(Node { column, ..inner });
        }
        let kind = match token {
            Token::Number(value) => Kind::Number(value),
            Token::Variable(name) => Kind::Variable(name),
            Token::Radical(index) => {
                let exponent = Node { column, kind: Kind::Number((1, index).into()) };
                Kind::Power(Box::new([self.nested(Self::atom)?, exponent]))
            }
            Token::Root => self.root(column)?,
            _ => {
                self.next -= 1;
                return self.expected("a number, a variable or a bracket");
            }
        };
        Ok(Node { column, kind })
    }

    fn root(&mut self, column: usize) -> Result<Kind, Fault> {
        let usage = "write root(polynomial, near) or root(polynomial, low, high)";
        let Some(bracket) = closing(self.peek()) else { return fault(column, usage) };
        self.next += 1;
        let (polynomial, mut place) = (self.expression()?, Vec::new());
        while self.skip(Token::Symbol(',')) {
            place.push(self.expression()?);
        }
        self.close(bracket)?;
        match place.len() {
            1 | 2 => Ok(Kind::Root(Box::new(polynomial), place)),
            _ => fault(column, usage),
        }
    }
}

pub(super) fn parse(text: &str) -> Result<Chain, Fault> {
    let mut parser = Parser { tokens: tokens(text)?, next: 0, depth: 0 };
    let mut chain = Chain { first: parser.expression()?, rest: Vec::new() };
    while let (column, Token::Relation(relation)) = parser.tokens[parser.next] {
        parser.next += 1;
        chain.rest.push((column, relation, parser.expression()?));
    }
    match parser.peek() {
        Token::End => Ok(chain),
        Token::Symbol(',') if !chain.rest.is_empty() => {
            fault(parser.column(), "give each condition on its own, and a decimal with a point")
        }
        _ => parser.expected("an operator"),
    }
}
