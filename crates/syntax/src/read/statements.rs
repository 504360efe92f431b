//! Where statements begin and end, and the ones that declare names.

use super::token::{Gap, Kind};
use super::{Document, Grammar, Reader};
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
            let statement = start..self.statement_end(start..block.end, grammar)?;
            pending.push((statement.end..block.end, wrappers));
            if let Some(inside) =
                self.wrapped(&statement, grammar)?.filter(|_| wrappers < MAX_WRAPPERS)
            {
                pending.push((inside, wrappers + 1));
            } else if !self.interval(statement.clone(), !equations.is_empty(), document)? {
                equations.push(statement);
            }
        }
        if equations.is_empty() {
            return Err(Error::input("there are no equations").with_help(match grammar {
                Grammar::Definitions => {
                    "write one for each coordinate, as in `x = cos(t); y = sin(t)`"
                }
                Grammar::Equations => "write one on each line, as in `x^2 + y^2 = 1`",
            }));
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
            other => {
                return Err((word.span.error(self.text, format!("unknown heading `{other}:`")))
                    .with_help(
                        "use `params:`, `vars:` or `constants:`; a comment starts with `#`",
                    ));
            }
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
                Kind::Comma | Kind::Greater => {}
                _ => return Err(token.span.error(self.text, "expected a name")),
            }
            crate::limits::check_dimension(list.len(), "names")?;
            end += 1;
        }
        Ok(Some(end))
    }

    /// Where the statement at the start of `block` ends.
    fn statement_end(&mut self, block: Range<usize>, grammar: Grammar) -> Result<usize> {
        let head = self.shared_head(block.clone(), grammar);
        let takes_commas = head > block.start && self.tokens[head].kind == Kind::Equals;
        let (mut has_equals, mut in_lambda, mut index) = (false, false, head);
        while index < block.end {
            let token = self.tokens[index];
            if index > block.start && self.starts_statement(index..block.end, has_equals, grammar) {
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
                    let sharing = self.shared_head(index + 1..block.end, Grammar::Equations);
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

    fn kind_at(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    /// The end of the names that share one statement, as in `x, y = ...` and `u, v in [0, 1]`.
    fn shared_head(&self, block: Range<usize>, grammar: Grammar) -> usize {
        let is_pair = |pair: &&[super::token::Token]| {
            matches!(pair[0].kind, Kind::Name(_)) && pair[1].kind == Kind::Comma
        };
        let pairs = self.tokens[block.clone()].chunks_exact(2).take(crate::limits::MAX_DIMENSION);
        let end = block.start + 2 * pairs.take_while(is_pair).count() + 1;
        match self.kind_at(end).filter(|_| end > block.start + 1 && end < block.end) {
            Some(Kind::Equals) if grammar == Grammar::Definitions => end,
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
    fn starts_statement(&mut self, rest: Range<usize>, has_equals: bool, grammar: Grammar) -> bool {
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
                let continues =
                    token.kind == Kind::Plus || has_equals && grammar == Grammar::Definitions;
                let spaced =
                    self.tokens.get(rest.start + 1).is_some_and(|next| next.gap > Gap::None);
                if grammar == Grammar::Equations && (continues || spaced || has_equals) {
                    self.notes.once(match continues {
                        true => "a line that starts with `+` continues the one before".into(),
                        false => "a line that starts with `-` is a new equation; to continue one, \
                                  end the line before with the sign"
                            .into(),
                    });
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

    fn line_has_relation(&self, rest: Range<usize>) -> bool {
        let on_line = |&index: &usize| {
            let token = self.tokens[index];
            index == rest.start || token.gap != Gap::Line && !is_separator(token.kind)
        };
        self.outermost(rest.clone())
            .take_while(on_line)
            .any(|i| self.tokens[i].kind == Kind::Equals || self.tokens[i].kind.is_relation())
    }

    /// The statements inside `{x == t, y == t^2}` or a plotting command.
    fn wrapped(&self, statement: &Range<usize>, grammar: Grammar) -> Result<Option<Range<usize>>> {
        let after_word = statement.start + 1..statement.end;
        if self.tokens[statement.start].kind == Kind::Plot && self.is_group(&after_word) {
            return self.inside(after_word.start).map(Some);
        }
        if !self.is_group(statement) {
            return Ok(None);
        }
        let inside = self.inside(statement.start)?;
        let holds_statements = |kind: Kind| {
            kind == Kind::Equals
                || kind.is_relation()
                || kind == Kind::Comma && grammar == Grammar::Equations
        };
        let is_list =
            self.is_group(&inside) || self.find(inside.clone(), holds_statements).is_some();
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
