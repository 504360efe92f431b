//! Where statements begin and end, and the ones that declare names.

use super::document::{Document, Grammar};
use super::reader::Reader;
use super::token::{Gap, Kind, Token};
use crate::names::{is_customary_polynomial, is_letter};
use implicitize_base::{Error, Result};
use std::ops::Range;

/// The most pairs of brackets around a list of statements.
const MAX_WRAPPERS: usize = 8;

impl Reader<'_> {
    /// The tokens of each equation. Declarations and ranges go into `document`.
    pub(super) fn statements(
        &mut self,
        grammar: Grammar,
        document: &mut Document,
    ) -> Result<Vec<Range<usize>>> {
        let mut equations = Vec::new();
        let mut pending = vec![(0..self.tokens.len(), 0)];
        while let Some((block, wrappers)) = pending.pop() {
            self.notes.control.check()?;
            let Some(start) = self.find(block.clone(), |kind| !is_separator(kind)) else {
                continue;
            };
            if let Some(end) = self.declaration(start..block.end, document)? {
                pending.push((end..block.end, wrappers));
                continue;
            }
            if let Some(end) = self.colon_range(start..block.end, document)? {
                pending.push((end..block.end, wrappers));
                continue;
            }
            let statement = start..self.statement_end(start..block.end, grammar)?;
            pending.push((statement.end..block.end, wrappers));
            if let Some(coordinates) = self.plot(&statement, &equations, document)? {
                equations.extend(coordinates);
            } else if let Some(inside) =
                self.wrapped(&statement)?.filter(|_| wrappers < MAX_WRAPPERS)
            {
                pending.push((inside, wrappers + 1));
            } else if !self.interval(statement.clone(), !equations.is_empty(), document)? {
                equations.push(statement);
            }
        }
        if equations.is_empty() {
            return Err(no_equations(grammar));
        }
        Ok(equations)
    }

    /// Reads `params: s, t` and its like at the start of `block`, and returns where it ends.
    fn declaration(
        &mut self,
        block: Range<usize>,
        document: &mut Document,
    ) -> Result<Option<usize>> {
        let [word, colon, ..] = self.tokens[block.clone()] else { return Ok(None) };
        let (Kind::Name(name), Kind::Colon | Kind::Equals) = (word.kind, colon.kind) else {
            return Ok(None);
        };
        let list = match &*self.tree.names[name].to_ascii_lowercase() {
            "params" | "parameters" => &mut document.declared.parameters,
            "vars" | "variables" => &mut document.declared.variables,
            _ if colon.kind == Kind::Equals => return Ok(None),
            "param" | "parameter" => &mut document.declared.parameters,
            "var" | "coordinates" => &mut document.declared.variables,
            "constants" | "constant" | "consts" => &mut document.declared.constants,
            _ => return self.other_heading(block),
        };
        let (list, mut end) = (list.get_or_insert_default(), block.start + 2);
        for token in &self.tokens[end..block.end] {
            let continued = self.tokens[end - 1].kind == Kind::Comma
                && self.tokens.get(end + 1).is_none_or(|next| next.kind != Kind::Equals);
            match token.kind {
                _ if token.gap == Gap::Line && !continued => break,
                Kind::Stop => break,
                Kind::Name(name) if list.contains(&name) => {
                    let message = format!("`{}` is listed twice", &self.tree.names[name]);
                    return Err(token.span.error(self.text, message));
                }
                Kind::Name(name) => list.push(name),
                Kind::Comma | Kind::Greater | Kind::Open(..) => {}
                Kind::Close(..) => {}
                _ => return Err(token.span.error(self.text, "expected a name")),
            }
            crate::limits::check_dimension(list.len(), "names")?;
            end += 1;
        }
        Ok(Some(end))
    }

    /// Deals with a `name:` at the start of `block` that declares nothing.
    ///
    /// On a line of its own it is a title, whose end is returned. Otherwise it is Maxima's
    /// assignment or the label of an equation, and its colon becomes an `=`.
    fn other_heading(&mut self, block: Range<usize>) -> Result<Option<usize>> {
        let name = self.quote(block.start..block.start + 1);
        let value = block.start + 2..block.end;
        let first = self.tokens[value.clone()].first();
        if first.is_some_and(|token| token.gap == Gap::Line)
            && self.line_has_relation(value.clone())
        {
            return Ok(Some(value.start));
        }
        let is_assignment = first.is_some_and(|token| {
            is_letter(&name)
                || is_customary_polynomial(&name)
                || matches!(token.kind, Kind::Open(..) | Kind::Command(_))
                || self.line_has_relation(value)
        });
        if !is_assignment {
            return Err(self
                .error(block.start..block.start + 1, format!("unknown heading `{name}:`"))
                .with_help("use `params:`, `vars:` or `constants:`; a comment starts with `#`"));
        }
        self.tokens[block.start + 1].kind = Kind::Equals;
        Ok(None)
    }

    /// Whether `range` starts with a type and a name, as Singular's `poly f = ...` does.
    pub(super) fn is_typed(&self, range: &Range<usize>) -> bool {
        let [first, second, third, ..] = self.tokens[range.clone()] else { return false };
        let (Kind::Name(word), Kind::Name(_), Kind::Equals) = (first.kind, second.kind, third.kind)
        else {
            return false;
        };
        matches!(&self.tree.names[word], "ideal" | "poly" | "number" | "int")
    }

    /// Where the statement at the start of `block` ends.
    fn statement_end(&mut self, block: Range<usize>, grammar: Grammar) -> Result<usize> {
        if self.is_typed(&block) {
            // Only a semicolon ends Singular's list of generators.
            return Ok(self.find(block.clone(), |kind| kind == Kind::Stop).unwrap_or(block.end));
        }
        let head = self.shared_head(block.clone(), grammar == Grammar::Definitions);
        let takes_commas = head > block.start && self.tokens[head].kind == Kind::Equals;
        let (mut has_equals, mut in_lambda, mut index) = (false, false, head);
        while index < block.end {
            let token = self.tokens[index];
            if index > block.start
                && self.starts_statement(block.start, index..block.end, has_equals, grammar)
            {
                break;
            }
            match token.kind {
                Kind::Name(name) if has_equals && self.tokens[index - 1].kind == Kind::Equals => {
                    in_lambda = &self.tree.names[name] == "lambda"
                        && self.lambda_body(index..block.end).is_some();
                }
                Kind::Colon if in_lambda => in_lambda = false,
                Kind::Comma if in_lambda || takes_commas => {}
                Kind::Comma => {
                    let sharing = self.shared_head(index + 1..block.end, false);
                    let between_bounds = index >= block.start + 2
                        && self.tokens[index - 2].kind == Kind::Less
                        && matches!(self.tokens[index - 1].kind, Kind::Name(_))
                        && self.kind_at(sharing.max(index + 2)) == Some(Kind::Less)
                        && matches!(self.kind_at(index + 1), Some(Kind::Name(_)));
                    if !between_bounds {
                        return self.decimal_comma(index).map_or(Ok(index), Err);
                    }
                }
                Kind::Stop | Kind::Colon => break,
                Kind::Equals => has_equals = true,
                Kind::Open(_, close) => index = close,
                _ => {}
            }
            index += 1;
        }
        Ok(index)
    }

    /// The end of the names that share one statement, as in `x, y = ...` and `u, v in [0, 1]`.
    fn shared_head(&self, block: Range<usize>, takes_equals: bool) -> usize {
        let is_pair =
            |pair: &&[Token]| matches!(pair[0].kind, Kind::Name(_)) && pair[1].kind == Kind::Comma;
        let pairs = self.tokens[block.clone()].chunks_exact(2).take(crate::limits::MAX_DIMENSION);
        let end = block.start + 2 * pairs.take_while(is_pair).count() + 1;
        match self.kind_at(end).filter(|_| end > block.start + 1 && end < block.end) {
            Some(Kind::Equals) if takes_equals => end,
            Some(Kind::In | Kind::Less | Kind::Greater) => end,
            _ => block.start,
        }
    }

    /// Where the body starts, if `range` begins with Python's `lambda s, t:`.
    pub(super) fn lambda_body(&self, range: Range<usize>) -> Option<usize> {
        let colon =
            self.find(range.clone(), |kind| !matches!(kind, Kind::Name(_) | Kind::Comma))?;
        let is_lambda = self.quote(range.start..range.start + 1) == "lambda"
            && self.tokens[colon].kind == Kind::Colon;
        (is_lambda && self.name_list(range.start + 1..colon).is_some()).then_some(colon + 1)
    }

    /// Whether a new statement starts at the start of `rest` with no separator before it.
    /// The present statement began at `start`.
    fn starts_statement(
        &mut self,
        start: usize,
        rest: Range<usize>,
        has_equals: bool,
        grammar: Grammar,
    ) -> bool {
        let token = self.tokens[rest.start];
        if self.tokens[rest.start - 1].kind.wants_more() {
            // `x = t +` before `y = t` is a slip, and is reported where it is.
            return token.gap == Gap::Line && has_equals && self.line_has_relation(rest);
        }
        match (token.gap, token.kind) {
            (Gap::Line, Kind::Times | Kind::Divide | Kind::Caret | Kind::Equals) => false,
            (Gap::Line, Kind::Plus | Kind::Minus) => {
                if has_equals && self.line_has_relation(rest.clone()) {
                    return true;
                }
                if !grammar.is_system() {
                    return token.kind == Kind::Minus
                        && !has_equals
                        && !self.has_separators(start, rest);
                }
                let continues =
                    token.kind == Kind::Plus || self.has_separators(start, rest.clone());
                let spaced =
                    self.tokens.get(rest.start + 1).is_some_and(|next| next.gap > Gap::None);
                if continues {
                    let sign = token.span.quote(self.text);
                    self.notes
                        .once(format!("a line that starts with `{sign}` continues the one before"));
                } else if spaced || has_equals {
                    self.notes.once(
                        "a line that starts with `-` is a new equation; to continue one, end the \
                         line before with the sign"
                            .into(),
                    );
                }
                !continues
            }
            (Gap::Line, _) => true,
            (Gap::Space, Kind::Open(_, close)) => {
                has_equals && self.find(rest.start + 1..close, Kind::is_relation).is_some()
            }
            _ => false,
        }
    }

    /// Whether commas or semicolons end the statements around a line, so that a line break does not.
    /// The line begins `rest`, and follows a statement that began at `start`.
    fn has_separators(&self, start: usize, rest: Range<usize>) -> bool {
        let before = start.checked_sub(1).and_then(|index| self.kind_at(index));
        let in_list = rest.end < self.tokens.len();
        let after_comma =
            before == Some(Kind::Comma) && (in_list || self.tokens[start].gap == Gap::Line);
        let next_line =
            self.outermost(rest.clone()).skip(1).find(|&i| self.tokens[i].gap == Gap::Line);
        let last = next_line.unwrap_or(rest.end) - 1;
        after_comma
            || matches!(self.tokens[last].kind, Kind::Comma | Kind::Stop)
                && self.quote(last..last + 1) != "."
    }

    fn line_has_relation(&self, rest: Range<usize>) -> bool {
        let on_line = |&index: &usize| {
            let token = self.tokens[index];
            index == rest.start || token.gap != Gap::Line && !is_separator(token.kind)
        };
        self.outermost(rest.clone())
            .take_while(on_line)
            .any(|i| self.tokens[i].kind == Kind::Equals || self.tokens[i].kind.is_relation())
    }

    /// The statements inside a list such as `{x == t, y == t^2}`.
    fn wrapped(&self, statement: &Range<usize>) -> Result<Option<Range<usize>>> {
        if !self.is_group(statement) {
            return Ok(None);
        }
        let inside = self.inside(statement.start)?;
        let is_list = self.is_group(&inside)
            || self.holds_equation(&inside)
            || self.find(inside.clone(), Kind::is_relation).is_some();
        Ok(is_list.then_some(inside))
    }

    /// The error for the comma at `index`, if it looks like the one in `0,5`.
    pub(super) fn decimal_comma(&self, index: usize) -> Option<Error> {
        let [before, comma, after] = *self.tokens.get(index.checked_sub(1)?..index + 2)? else {
            return None;
        };
        let (whole, decimals) = (before.span.quote(self.text), after.span.quote(self.text));
        let suspect = comma.kind == Kind::Comma
            && (comma.gap, after.gap) == (Gap::None, Gap::None)
            && whole.bytes().all(|b| b.is_ascii_digit())
            && decimals.starts_with(|c: char| c.is_ascii_digit())
            && !decimals.contains('.')
            && (index < 2 || self.tokens[index - 2].kind != Kind::Caret);
        suspect.then(|| {
            let message = format!("`{whole},{decimals}` looks like a number with a decimal comma");
            before.span.to(after.span).error(self.text, message).with_help(format!(
                "write `{whole}.{decimals}`, or put a space after a comma that separates"
            ))
        })
    }
}

fn is_separator(kind: Kind) -> bool {
    matches!(kind, Kind::Stop | Kind::Comma | Kind::Colon)
}

/// The refusal of a text without equations.
fn no_equations(grammar: Grammar) -> Error {
    Error::input("there are no equations").with_help(if grammar.is_system() {
        "write one on each line, as in `x^2 + y^2 = 1`"
    } else {
        "write one for each coordinate, as in `x = cos(t); y = sin(t)`"
    })
}
