//! What the core's places and code ids stand for.

use std::ops::Range;

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::util::{Id, Map};
use parsegen_core::written::CodeId;
use proc_macro2::{Span, TokenStream};

pub struct Source {
    /// The first and last token of each place. Stable Rust cannot join spans.
    places: Vec<(Span, Span)>,
    code: Vec<TokenStream>,
    types: Map<String, CodeId>,
    lints: Map<CodeId, Vec<TokenStream>>,
    /// The doc comments of the names that are defined at these places.
    docs: Map<Place, TokenStream>,
    /// The patterns that seem to use named ones, as they were spelled.
    spellings: Map<Place, String>,
    /// The places under an `#[allow(unused)]`.
    allowed: Vec<Range<Place>>,
}

impl Default for Source {
    /// The default place is the whole macro call.
    fn default() -> Self {
        let places = vec![(Span::call_site(), Span::call_site())];
        Self {
            places,
            code: Vec::new(),
            types: Map::default(),
            lints: Map::default(),
            docs: Map::default(),
            spellings: Map::default(),
            allowed: Vec::new(),
        }
    }
}

impl Source {
    /// The spans of the first and the last token.
    pub fn spans(&self, place: Place) -> (Span, Span) {
        self.places[place]
    }

    pub fn line(&self, place: Place) -> usize {
        self.places[place].0.start().line
    }

    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    pub fn code(&self, id: CodeId) -> &TokenStream {
        &self.code[id]
    }

    /// The lint levels that stand over an action, outermost first.
    pub fn lints(&self, action: CodeId) -> &[TokenStream] {
        self.lints.get(&action).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn add_lints(&mut self, action: Option<CodeId>, lints: &TokenStream) {
        if let Some(action) = action.filter(|_| !lints.is_empty()) {
            self.lints.entry(action).or_default().insert(0, lints.clone());
        }
    }

    pub fn docs(&self, name: Place) -> Option<&TokenStream> {
        self.docs.get(&name)
    }

    pub(crate) fn add_docs(&mut self, name: Place, docs: TokenStream) {
        self.docs.insert(name, docs);
    }

    /// Each raw string with a `(?&` in it, with its quotes.
    pub fn patterns_with_uses(&self) -> impl Iterator<Item = (Place, &str)> {
        self.spellings.iter().map(|(&place, spelling)| (place, spelling.as_str()))
    }

    pub(crate) fn add_pattern_with_uses(&mut self, place: Place, spelling: String) {
        self.spellings.insert(place, spelling);
    }

    pub(crate) fn all_code(&self) -> &[TokenStream] {
        &self.code
    }

    /// Whether this is a warning that the user turned off.
    pub fn is_allowed(&self, diagnostic: &Diagnostic) -> bool {
        !diagnostic.is_error() && self.allows_unused(diagnostic.place)
    }

    pub fn allows_unused(&self, place: Place) -> bool {
        self.allowed.iter().any(|range| range.contains(&place))
    }

    pub(crate) fn add_place(&mut self, first: Span, last: Span) -> Place {
        self.places.push((first, last));
        Place::new(self.places.len() - 1)
    }

    pub(crate) fn next_place(&self) -> Place {
        Place::new(self.places.len())
    }

    pub(crate) fn allow_since(&mut self, first: Place) {
        self.allowed.push(first..self.next_place());
    }

    pub(crate) fn add_code(&mut self, code: TokenStream) -> CodeId {
        self.code.push(code);
        CodeId::new(self.code.len() - 1)
    }

    pub(crate) fn add_type(&mut self, ty: TokenStream) -> CodeId {
        let fresh = CodeId::new(self.code.len());
        let id = *self.types.entry(ty.to_string()).or_insert(fresh);
        if id == fresh { self.add_code(ty) } else { id }
    }
}
