//! Finds the pieces that a grammar includes, in the crate that its file belongs to.

use std::path::Path;

use parsegen_core::util::Map;
use parsegen_syntax::{Module, Piece, PieceId};
use proc_macro2::{Group, Span, TokenStream};

use super::chains::too_long_to_parse;
use super::modules::{Crate, ModuleId, PieceAt};
use super::word;
use crate::read::{Outcome, Source};

/// The compiler's default `recursion_limit` ends sooner.
const MAX_DEPTH: usize = 128;

pub struct Pieces<'s> {
    path: &'s Path,
    tokens: TokenStream,
    source: &'s mut Source,
    /// It is read at the first `include`.
    krate: Option<Crate>,
    /// Each piece that has been met, by its id. It is `None` while its own pieces are being read.
    met: Map<PieceAt, Option<Piece>>,
    /// For each of them, where its file starts in the source.
    offsets: Vec<usize>,
}

/// A `grammar!`, and where it stands.
struct Call<'c> {
    group: &'c Group,
    /// `None` for the grammar that was asked for.
    module: Option<ModuleId>,
    offset: usize,
}

/// What keeps a piece from being included.
enum Trouble {
    /// It has mistakes of its own. Its file starts at this offset.
    Broken(Box<Module>, usize),
    Other(Box<parsegen_core::diagnostic::Diagnostic>),
}

impl<'s> Pieces<'s> {
    /// `tokens` are those of the file at `path`.
    pub fn new(path: &'s Path, tokens: TokenStream, source: &'s mut Source) -> Self {
        Self { path, tokens, source, krate: None, met: Map::default(), offsets: Vec::new() }
    }

    pub fn into_offsets(self) -> Vec<usize> {
        self.offsets
    }

    /// Returns the grammar, or else a piece with mistakes, and where the file of either starts in the source.
    pub fn read_grammar(&mut self, group: &Group) -> Outcome<(Module, usize)> {
        match self.read(&Call { group, module: None, offset: 0 }, 0) {
            Ok((module, _)) => Ok((module, 0)),
            Err(Trouble::Broken(module, offset)) => Ok((*module, offset)),
            Err(Trouble::Other(error)) => Err(error),
        }
    }

    fn read(&mut self, call: &Call, depth: usize) -> Result<(Module, Vec<Piece>), Trouble> {
        if let Some((span, title)) = too_long_to_parse(call.group.stream()) {
            return Err(self.error(call, span, title));
        }
        let mut pieces = Vec::new();
        loop {
            let module = parsegen_syntax::read_with(call.group.stream(), &pieces);
            match &module.wanted {
                Some(path) => pieces.push(self.piece(call, path, depth)?),
                None => return Ok((module, pieces)),
            }
        }
    }

    fn piece(&mut self, from: &Call, path: &TokenStream, depth: usize) -> Result<Piece, Trouble> {
        let span = path.clone().into_iter().last().map_or(from.group.span(), |it| it.span());
        let segments: Vec<String> = path.clone().into_iter().filter_map(|it| word(&it)).collect();
        let krate =
            self.krate.get_or_insert_with(|| Crate::around(self.path, &self.tokens, self.source));
        let module = from.module.unwrap_or_else(|| krate.module_at(from.group.span()));
        let is_of_other_crate = path.to_string().starts_with(':');
        let Some(at) = krate.find_piece(module, &segments).filter(|_| !is_of_other_crate) else {
            let title = format!(
                "this crate has no piece `{}`; the command cannot read those of other crates, or those that a macro writes",
                segments.join("::")
            );
            return Err(self.error(from, span, title));
        };
        let (group, (name, text)) = (krate.piece(at).clone(), krate.file_of(at.module));
        match self.met.get(&at) {
            Some(Some(piece)) => return Ok(piece.clone()),
            Some(None) => {
                return Err(self.error(
                    from,
                    span,
                    "pieces cannot include each other in a circle".into(),
                ));
            }
            None if depth == MAX_DEPTH => {
                return Err(self.error(
                    from,
                    span,
                    format!("pieces include each other more than {MAX_DEPTH} deep"),
                ));
            }
            None => {}
        }
        let (id, offset) = (PieceId(self.offsets.len() as u64), self.source.add_file(name, text));
        self.met.insert(at, None);
        self.offsets.push(offset);
        let (module, includes) =
            self.read(&Call { group: &group, module: Some(at.module), offset }, depth + 1)?;
        if module.diagnostics.has_errors() {
            return Err(Trouble::Broken(module.into(), offset));
        }
        let piece = Piece { id, text: group.stream(), includes: includes.into() };
        self.met.insert(at, Some(piece.clone()));
        Ok(piece)
    }

    fn error(&mut self, call: &Call, span: Span, title: String) -> Trouble {
        let range = span.byte_range();
        Trouble::Other(self.source.error(call.offset + range.start..call.offset + range.end, title))
    }
}
