//! The module's generics and parameters, in the forms that generated items need them.

use parsegen_compile::Compiled;
use parsegen_compile::lexer::Lexer;
use parsegen_core::written::{CodeId, Hook, Input};
use parsegen_syntax::{Generic, GenericKind, Generics, Header, Module, Parameter, Unit};
use proc_macro2::{Ident, Span, TokenStream};

pub struct Context<'m> {
    pub module: &'m Module,
    pub unit: Unit,
    /// `<'input, 'a, T: Bound>`, `<'input, 'a, T>` and the `where` clause.
    pub generics: TokenStream,
    pub arguments: TokenStream,
    pub bounds: TokenStream,
    /// The same arguments, with `'__any` in place of `'input`.
    pub arguments_for_any_text: TokenStream,
    /// A type that uses each of the generics, and owns none.
    pub phantom: TokenStream,
    pub parameters: Vec<(&'m Ident, &'m TokenStream)>,
    /// Statements that make the parameters visible to the user's code.
    pub bindings: TokenStream,
    pub error: TokenStream,
    pub location: TokenStream,
    /// `str` or `[u8]`.
    pub text: TokenStream,
    /// Whether a guard sees the text around its token, which `__Grammar` then holds.
    pub holds_text: bool,
    /// See [`Lexer::has_context`].
    pub has_lexer_context: bool,
    pub has_forks: bool,
}

/// Whether actions may change what the next token is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steering {
    Possible,
    Impossible,
}

impl<'m> Context<'m> {
    pub fn new(module: &'m Module, header: &'m Header, compiled: Option<&Compiled>) -> Self {
        let Generics { all, bounds } = &header.generics;
        let parameters = header.parameters.iter().map(|it| (&it.name, &it.ty)).collect::<Vec<_>>();
        let (declarations, names) =
            (all.iter().map(|it| &it.declaration), all.iter().map(|it| &it.name));
        let uses = all.iter().map(|Generic { kind, name, .. }| match kind {
            GenericKind::Lifetime => code!(&#name (),),
            GenericKind::Type => code!(self::__pg::PhantomData<#name>,),
            GenericKind::Const => TokenStream::new(),
        });

        let for_any_text = names.clone().map(|name| match name.to_string().as_str() {
            "'input" => code!('__any),
            _ => name.clone(),
        });

        let is_for_actions = |it: &&Parameter| module.location_list.as_ref() != Some(&it.name);
        let bindings = header.parameters.iter().filter(is_for_actions).map(|parameter| {
            let name = &parameter.name;
            let here = Span::mixed_site().located_at(name.span());
            let value = if parameter.is_unique {
                code!(&mut *self.#name)
            } else {
                quote::quote_spanned!(here=> self::__pg::Parameter::get(&self.#name))
            };
            code!(#[allow(unused_variables)] let #name = #value;)
        });
        Self {
            module,
            unit: header.unit,
            generics: code!(<#(#declarations),*>),
            arguments: code!(<#(#names),*>),
            arguments_for_any_text: code!(<#(#for_any_text),*>),
            bounds: bounds.clone(),
            phantom: code!(self::__pg::PhantomData<fn() -> (#(#uses)*)>),
            parameters,
            bindings: bindings.collect(),
            has_lexer_context: compiled.is_some_and(|it| {
                it.lexer.as_ref().is_some_and(|lexer| lexer.has_context(&it.analysis))
            }),
            has_forks: compiled.is_some_and(|it| it.analysis.has_forks()),
            holds_text: module
                .grammar
                .tokens
                .iter()
                .flat_map(|it| &it.guard)
                .any(|it| it.surroundings.is_some()),
            error: module.error_type.clone().unwrap_or_else(|| code!(self::__rt::BoxError)),
            location: module.location_type.clone().unwrap_or_else(|| code!(self::__pg::usize)),
            text: if module.grammar.input == Input::Bytes {
                code!([self::__pg::u8])
            } else {
                code!(self::__pg::str)
            },
        }
    }

    /// The struct that holds the parameters, and that the runtime's traits are implemented for.
    pub fn declaration(&self) -> TokenStream {
        let Self { generics, bounds, phantom, text, .. } = self;
        let whole = self.holds_text.then(|| code!(__whole: &'input #text,));
        let fields = self.parameters.iter().map(|(name, ty)| code!(#name: #ty,));
        code!(#[allow(dead_code)] struct __Grammar #generics #bounds { #(#fields)* #whole __generics: #phantom })
    }

    /// It takes a parameter to write to, and a lexer or a hook of the user's to read it.
    pub fn steering(&self, lexer: Option<&Lexer>) -> Steering {
        let sees_parameter = |(Hook::Ahead(code) | Hook::Around(code)): Hook| {
            self.parameters.iter().any(|parameter| may_use(self.code(code), parameter.0))
        };
        let has_hook =
            |lexer: &Lexer| lexer.lexemes.iter().flat_map(|it| it.hook).any(sees_parameter);
        let is_possible = !self.bindings.is_empty() && lexer.is_none_or(has_hook);
        if is_possible { Steering::Possible } else { Steering::Impossible }
    }

    /// What becomes of the errors of the user's own lexer, and what its locations are.
    pub fn policy(&self) -> TokenStream {
        let location = &self.location;
        self.module.error_type.as_ref().map_or_else(
            || code!(self::__pg::Described<#location>),
            |error| code!(self::__pg::Converted<#error, #location>),
        )
    }

    /// The grammar's `type Location` for an offset on the stack.
    pub fn location_at(&self, offset: &TokenStream) -> TokenStream {
        match &self.module.location_list {
            Some(list) => code!(self::__pg::locations::from_index(self.#list, #offset)),
            None => code!(self::__pg::locations::from_offset(#offset)),
        }
    }

    pub fn code(&self, id: CodeId) -> &'m TokenStream {
        self.module.source.code(id)
    }
}

/// Whether some code has this name in it, also inside a string, as `format!` allows.
fn may_use(code: &TokenStream, name: &Ident) -> bool {
    let (code, name) = (code.to_string(), name.to_string());
    let mut words = code.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_');
    words.any(|word| word == name.trim_start_matches("r#"))
}
