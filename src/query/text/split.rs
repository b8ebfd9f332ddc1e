//! Cuts a text into its queries.

use super::Source;
use super::lexer::{Kind, Lexer, Token};
use crate::Diagnostic;

impl Source {
    /// Each query is preceded by the declarations so far, and by blanks in place of the earlier
    /// queries, so that lines and columns stay what they are in the whole text.
    pub(crate) fn split(&self) -> Result<Vec<Self>, Diagnostic> {
        let mut lexer = Lexer::new(&self.text);
        let (mut header, mut queries) = (String::new(), Vec::new());
        while lexer.peek().kind != Kind::End {
            let start = lexer.position;
            while lexer.declaration().is_some() {}
            header.push_str(&self.text[start..lexer.position]);
            let start = lexer.position;
            if !lexer.peek().is(";") && lexer.peek().kind != Kind::End {
                skip_query(&mut lexer);
                let text = format!("{header}{}", &self.text[start..lexer.position]);
                queries.push(Self { text, origin: self.origin.clone() });
            }
            lexer.eat(";");
            let lines: Vec<_> = self.text[start..lexer.position].split('\n').collect();
            header.extend(std::iter::repeat_n('\n', lines.len() - 1));
            header.extend(lines[lines.len() - 1].chars().map(|_| ' '));
        }
        if queries.is_empty() {
            return Err(Diagnostic::new("there is no query here").in_file(&self.origin));
        }
        Ok(queries)
    }
}

fn skip_query(lexer: &mut Lexer<'_>) {
    let mut depth = 0_usize;
    loop {
        let last = lexer.advance();
        depth = last.depth_after(depth);
        let next = lexer.peek();
        if next.kind == Kind::End || depth == 0 && (next.is(";") || starts_query(last, *lexer)) {
            return;
        }
    }
}

fn starts_query(before: Token<'_>, mut lexer: Lexer<'_>) -> bool {
    // After a connective, a word such as `Construct` is the name of a class.
    let continues = before.kind == Kind::Symbol && !before.closes() && !before.is(".");
    let keyword = lexer.peek().is_any(&["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"]) && {
        let after = lexer.skipped().peek();
        after.kind != Kind::End && !after.is_any(&[",", ".", ";"])
    };
    !continues && (keyword || lexer.at_rule() || lexer.declaration().is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<String> {
        Source::new(text, "q").split().unwrap().into_iter().map(|query| query.text).collect()
    }

    #[test]
    fn each_query_keeps_its_line_and_the_prefixes_before_it() {
        let queries =
            split("PREFIX : <a>\nQ(?x) <- A(?x),\n Select(?x)\nASK { { SELECT * {} } }; ASK {}");
        assert_eq!(queries[0], "PREFIX : <a>\nQ(?x) <- A(?x),\n Select(?x)");
        assert_eq!(queries[1].lines().nth(3), Some("ASK { { SELECT * {} } }"));
        assert_eq!(queries[2].lines().nth(3).unwrap().find("ASK"), Some(25));
        assert!(queries.iter().all(|query| query.starts_with("PREFIX : <a>")));
        assert_eq!(queries.len(), 3);
    }

    #[test]
    fn comments_alone_are_no_query() {
        assert!(Source::new("# nothing\nPREFIX : <a>", "q").split().is_err());
    }
}
