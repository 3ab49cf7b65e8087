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
    Cosine(Box<Node>),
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

/// Lists of expressions with comparisons between them.
pub(super) struct Chain {
    pub first: Vec<Node>,
    /// Never empty.
    pub rest: Vec<(Relation, Vec<Node>)>,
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

    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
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
                Token::Variable(_) | Token::Radical(_) | Token::Root | Token::Cosine => {
                    Joint::Beside
                }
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
            Token::Cosine if closing(self.peek()).is_none() => {
                return fault(column, "write the angle in brackets, as in cos(pi/5)");
            }
            Token::Cosine => Kind::Cosine(Box::new(self.nested(Self::atom)?)),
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

impl Parser {
    fn new(text: &str) -> Result<Self, Fault> {
        Ok(Self { tokens: tokens(text)?, next: 0, depth: 0 })
    }

    fn list(&mut self) -> Result<Vec<Node>, Fault> {
        let mut list = vec![self.expression()?];
        while *self.peek() == Token::Symbol(',') {
            if let [(_, Token::Number(_)), (comma, _), (after, Token::Number(_)), ..] =
                self.tokens[self.next - 1..]
                && after == comma + 1
            {
                return fault(comma, "a decimal takes a point, and conditions are joined by &&");
            }
            self.next += 1;
            list.push(self.expression()?);
        }
        Ok(list)
    }

    fn chain(&mut self) -> Result<Chain, Fault> {
        let mut chain = Chain { first: self.list()?, rest: Vec::new() };
        while let Token::Relation(relation) = *self.peek() {
            self.next += 1;
            chain.rest.push((relation, self.list()?));
        }
        if chain.rest.is_empty() {
            return fault(self.column(), "expected <=, >= or =, as in 'x^2 <= 1'");
        }
        Ok(chain)
    }

    /// The closing bracket, if the brackets that open here hold a comparison.
    fn bracket_of_conditions(&self) -> Option<char> {
        let (bracket, mut depth) = (closing(self.peek())?, 0);
        let mut tokens = self.tokens[self.next..].iter().map(|(_, token)| token);
        while let Some(token) = tokens.next() {
            match token {
                // The `=` after this keyword and a name compares nothing.
                Token::Where => _ = tokens.nth(1),
                Token::Relation(_) => return Some(bracket),
                Token::Symbol('(' | '[' | '{') => depth += 1,
                Token::Symbol(')' | ']' | '}') if depth == 1 => break,
                Token::Symbol(')' | ']' | '}') => depth -= 1,
                _ => {}
            }
        }
        None
    }

    fn conjunction(&mut self, chains: &mut Vec<Chain>) -> Result<(), Fault> {
        loop {
            match self.bracket_of_conditions() {
                Some(bracket) => {
                    self.next += 1;
                    self.nested(|parser| parser.conjunction(chains))?;
                    self.close(bracket)?;
                }
                None => chains.push(self.chain()?),
            }
            if !self.skip(Token::And) && !self.skip(Token::Symbol(',')) {
                return Ok(());
            }
        }
    }
}

pub(super) fn expression(text: &str) -> Parse {
    let mut parser = Parser::new(text)?;
    let node = parser.expression()?;
    match parser.peek() {
        Token::End => Ok(node),
        Token::Relation(_) => fault(parser.column(), "expected an expression, not a comparison"),
        _ => parser.expected("an operator"),
    }
}

/// Comparisons that must all hold.
pub(super) fn conditions(text: &str) -> Result<Vec<Chain>, Fault> {
    let (mut parser, mut chains) = (Parser::new(text)?, Vec::new());
    parser.conjunction(&mut chains)?;
    match parser.peek() {
        Token::End => Ok(chains),
        _ => parser.expected("an operator"),
    }
}
