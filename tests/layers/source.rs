//! What one Rust file names and defines, as far as its tokens show.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A path such as `crate::market::Market`, in its parts.
pub type Path = Vec<String>;

#[derive(Default)]
pub struct Source {
    /// Every path in its code and its private imports, with braces multiplied out.
    pub paths: Vec<Path>,
    /// The names that it passes on with `pub use`, and where each comes from.
    pub exports: BTreeMap<String, Path>,
    /// The modules that it passes on whole, with a `*`.
    pub glob_exports: Vec<Path>,
    /// The methods that it defines, each after its type.
    pub methods: Vec<[String; 2]>,
    /// The methods that it calls on `self`, each after the type of `self`.
    pub calls: Vec<[String; 2]>,
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    matches!(token, Some(token @ (TokenTree::Ident(_) | TokenTree::Punct(_))) if token.to_string() == text)
}

fn inside(token: &TokenTree, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => {
            Some(group.stream().into_iter().collect())
        }
        _ => None,
    }
}

/// The paths of a `use` tree under `prefix`, each with the name that it gets.
fn multiply_out(prefix: &[String], tree: &[TokenTree]) -> Vec<(String, Path)> {
    let mut path = prefix.to_vec();
    for (index, token) in tree.iter().enumerate() {
        if let Some(branches) = inside(token, Delimiter::Brace) {
            let branches = branches.split(|token| is(Some(token), ","));
            let branches = branches.filter(|branch| !branch.is_empty());
            return branches.flat_map(|it| multiply_out(&path, it)).collect();
        }
        match token.to_string().as_str() {
            "as" => return vec![(tree[index + 1].to_string(), path)],
            ":" | "self" => {}
            part => path.push(part.to_owned()),
        }
    }
    vec![(path.last().unwrap().clone(), path)]
}

/// The type of an `impl` block, from the tokens between `impl` and the brace.
fn implemented_type(head: &[TokenTree]) -> Option<String> {
    let (mut depth, mut name) = (0, None);
    for token in head.iter().take_while(|token| !is(Some(token), "where")) {
        match token {
            TokenTree::Ident(word) if depth == 0 => name = Some(word.to_string()),
            _ => depth += i32::from(is(Some(token), "<")) - i32::from(is(Some(token), ">")),
        }
    }
    name
}

impl Source {
    pub fn new(text: &str) -> Self {
        let mut source = Source::default();
        source.read(text.parse().unwrap(), None);
        source
    }

    /// `own_type` is that of `self`, inside an `impl` block.
    fn read(&mut self, stream: TokenStream, own_type: Option<&str>) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            let before = &tokens[..tokens.len() - rest.len()];
            let mut len = 1;
            if let TokenTree::Group(group) = first {
                // The path in `pub(in ...)` only says who may use an item.
                if !is(before.last(), "pub") {
                    self.read(group.stream(), own_type);
                }
            } else if is(Some(first), "use") && !is(after.first(), "<") {
                len = rest.iter().position(|it| is(Some(it), ";")).unwrap();
                let public = before.iter().rev().take(2).any(|it| is(Some(it), "pub"));
                self.note_use(&rest[1..len], public);
            } else if is(Some(first), "impl") && own_type.is_none() && starts_item(before) {
                let is_body = |it| inside(it, Delimiter::Brace).is_some();
                len += rest.iter().position(is_body).unwrap();
                let body = inside(&rest[len - 1], Delimiter::Brace).unwrap();
                self.read(rest[1..len - 1].iter().cloned().collect(), None);
                let own_type = implemented_type(&rest[1..len - 1]);
                self.read(body.into_iter().collect(), own_type.as_deref());
            } else if let TokenTree::Ident(_) = first {
                len = self.note_path(rest);
                self.note_method(rest, own_type);
            }
            rest = &rest[len..];
        }
    }

    fn note_use(&mut self, tree: &[TokenTree], public: bool) {
        for (name, mut path) in multiply_out(&[], tree) {
            match (public, name.as_str()) {
                (false, _) => self.paths.push(path),
                (true, "*") => {
                    path.pop();
                    self.glob_exports.push(path);
                }
                (true, _) => _ = self.exports.insert(name, path),
            }
        }
    }

    /// Notes the path that `tokens` begin with, and returns how many of them it takes.
    fn note_path(&mut self, tokens: &[TokenTree]) -> usize {
        let mut path = vec![tokens[0].to_string()];
        for step in tokens[1..].chunks_exact(3) {
            match &step[2] {
                TokenTree::Ident(part) if is(step.first(), ":") && is(step.get(1), ":") => {
                    path.push(part.to_string())
                }
                _ => break,
            }
        }
        let len = 3 * path.len() - 2;
        self.paths.extend((len > 1).then_some(path));
        len
    }

    fn note_method(&mut self, tokens: &[TokenTree], own_type: Option<&str>) {
        let Some(own_type) = own_type else { return };
        let named = |name: &TokenTree| [own_type.to_owned(), name.to_string()];
        match tokens {
            [word, name, ..] if is(Some(word), "fn") => self.methods.push(named(name)),
            [word, dot, name, arguments, ..]
                if is(Some(word), "self")
                    && is(Some(dot), ".")
                    && inside(arguments, Delimiter::Parenthesis).is_some() =>
            {
                self.calls.push(named(name))
            }
            _ => {}
        }
    }
}

/// Whether an item may begin after these tokens. Elsewhere `impl` begins a type.
fn starts_item(before: &[TokenTree]) -> bool {
    let last = before.last();
    matches!(last, None | Some(TokenTree::Group(_))) || is(last, ";") || is(last, "unsafe")
}
