//! The modules of a crate, as far as it takes to follow the path of a piece.
//!
//! It heeds `mod`, `#[path]` and `use`, and passes over `#[cfg]`, privacy and macros. A path that the
//! compiler accepts thus leads to the same piece here, unless `#[cfg]` chooses between two of one name.

use std::ops::Range;
use std::path::{Path, PathBuf};

use parsegen_core::util::{Map, Set};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::{is_punct, piece_name, word};
use crate::read::{Source, decode, unify_line_ends};

/// Of modules, and of braces in a `use`.
const MAX_NESTING: usize = 128;

pub struct Crate {
    files: Vec<File>,
    /// The root comes first.
    modules: Vec<Module>,
    /// The index of the file that was asked for.
    own_file: Option<usize>,
}

struct File {
    name: String,
    text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PieceAt {
    pub module: ModuleId,
    index: usize,
}

#[derive(Default)]
struct Module {
    parent: Option<ModuleId>,
    file: usize,
    range: Range<usize>,
    children: Map<String, ModuleId>,
    pieces: Map<String, Group>,
    /// By the name that each brings in. Globs are `*`.
    imports: Vec<(String, Vec<String>)>,
}

#[derive(Clone, Copy)]
enum Item {
    Module(ModuleId),
    Piece(PieceAt),
}

impl Crate {
    /// The crate with the nearest `lib.rs` or `main.rs` that has this file. Else the file is a root itself.
    pub fn around(path: &Path, tokens: &TokenStream, source: &Source) -> Self {
        let own = path.canonicalize().ok();
        for folder in own.iter().flat_map(|own| own.ancestors().skip(1)) {
            for root in ["lib.rs", "main.rs"] {
                let mut loader = Loader::new(own.clone());
                loader.file(&folder.join(root), None, folder);
                if loader.krate.own_file.is_some() {
                    return loader.krate;
                }
            }
            if folder.join("Cargo.toml").exists() {
                break;
            }
        }
        let (mut loader, folder) = (Loader::new(None), path.parent().unwrap_or(path));
        loader.krate.files.push(File { name: source.name.clone(), text: source.own_text().into() });
        loader.krate.own_file = Some(0);
        loader.module(
            tokens.clone(),
            Module { range: 0..usize::MAX, ..Module::default() },
            Folders { paths: folder, children: folder },
        );
        loader.krate
    }

    /// The innermost one around this place in the file that was asked for.
    pub fn module_at(&self, span: Span) -> ModuleId {
        let is_around = |it: &Module| {
            Some(it.file) == self.own_file && it.range.contains(&span.byte_range().start)
        };
        ModuleId(self.modules.iter().rposition(is_around).unwrap_or(0))
    }

    pub fn piece(&self, at: PieceAt) -> &Group {
        &self.modules[at.module.0].pieces[at.index]
    }

    /// Its name and its text.
    pub fn file_of(&self, module: ModuleId) -> (&str, &str) {
        let file = &self.files[self.modules[module.0].file];
        (&file.name, &file.text)
    }

    /// For an `include` in a `grammar!` that stands in `module`, and so is a module inside that.
    pub fn find_piece(&self, module: ModuleId, path: &[String]) -> Option<PieceAt> {
        let path = path.strip_prefix(&["super".to_owned()]).unwrap_or(path);
        match self.follow(module, path, &mut Set::default())? {
            Item::Piece(at) => Some(at),
            Item::Module(_) => None,
        }
    }

    /// `open` has the lookups that are under way or have failed, since imports may go round in a circle.
    fn follow<'c>(
        &'c self,
        from: ModuleId,
        path: &'c [String],
        open: &mut Set<(ModuleId, &'c str)>,
    ) -> Option<Item> {
        path.iter().try_fold(Item::Module(from), |item, name| {
            let Item::Module(module) = item else { return None };
            match name.as_str() {
                "crate" => Some(Item::Module(ModuleId(0))),
                "self" => Some(item),
                "super" => self.modules[module.0].parent.map(Item::Module),
                name => self.look_up(module, name, open),
            }
        })
    }

    fn look_up<'c>(
        &'c self,
        id: ModuleId,
        name: &'c str,
        open: &mut Set<(ModuleId, &'c str)>,
    ) -> Option<Item> {
        let module = &self.modules[id.0];
        let piece = module
            .pieces
            .get_index_of(name)
            .map(|index| Item::Piece(PieceAt { module: id, index }));
        if let Some(item) = piece.or(module.children.get(name).copied().map(Item::Module)) {
            return Some(item);
        }
        if !open.insert((id, name)) {
            return None;
        }
        let paths = |wanted: &'c str| {
            module.imports.iter().filter(move |it| it.0 == wanted).map(|it| &it.1)
        };
        let item = match paths(name).next() {
            Some(_) => paths(name).find_map(|path| self.follow(id, path, open)),
            None => paths("*").find_map(|path| match self.follow(id, path, open)? {
                Item::Module(other) => self.look_up(other, name, open),
                Item::Piece(_) => None,
            }),
        }?;
        open.swap_remove(&(id, name));
        Some(item)
    }
}

struct Loader {
    krate: Crate,
    own: Option<PathBuf>,
    seen: Set<PathBuf>,
    depth: usize,
}

/// Where a module's `#[path]`s start, and where the files of its other children lie.
#[derive(Clone, Copy)]
struct Folders<'f> {
    paths: &'f Path,
    children: &'f Path,
}

impl Loader {
    fn new(own: Option<PathBuf>) -> Self {
        let krate = Crate { files: Vec::new(), modules: Vec::new(), own_file: None };
        Self { krate, own, seen: Set::default(), depth: 0 }
    }

    /// `None` if it cannot be read as Rust. That matters only if a path leads there.
    fn file(&mut self, path: &Path, parent: Option<ModuleId>, children: &Path) -> Option<ModuleId> {
        let path = path
            .canonicalize()
            .ok()
            .filter(|path| path.is_file() && self.seen.insert(path.clone()))?;
        let text = unify_line_ends(decode(&std::fs::read(&path).ok()?));
        let (tokens, file) = (text.parse().ok()?, self.krate.files.len());
        if self.own.as_ref() == Some(&path) {
            self.krate.own_file = Some(file);
        }
        let here = std::env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
        let name = path.strip_prefix(here).unwrap_or(&path).display().to_string();
        self.krate.files.push(File { name, text });
        let module = Module { parent, file, range: 0..usize::MAX, ..Module::default() };
        Some(self.module(tokens, module, Folders { paths: path.parent()?, children }))
    }

    fn module(&mut self, tokens: TokenStream, module: Module, folders: Folders) -> ModuleId {
        let (id, tokens) = (ModuleId(self.krate.modules.len()), Vec::from_iter(tokens));
        self.krate.modules.push(module);
        self.depth += 1;
        let mut path = None;
        for (index, token) in tokens.iter().enumerate() {
            match (word(token).as_deref(), &tokens[index + 1..]) {
                (Some("mod"), [name, body, ..]) if self.depth < MAX_NESTING => {
                    let name = word(name).unwrap_or_default();
                    if let Some(child) = self.child(id, &name, body, path.take(), folders) {
                        self.krate.modules[id.0].children.entry(name).or_insert(child);
                    }
                }
                (Some("use"), rest) => {
                    let tree = rest.split(|it| is_punct(it, ';')).next().unwrap_or_default();
                    add_imports(tree, Vec::new(), 0, &mut self.krate.modules[id.0].imports);
                }
                (Some("grammar"), [bang, TokenTree::Group(call), ..]) if is_punct(bang, '!') => {
                    if let Some(name) = piece_name(call) {
                        self.krate.modules[id.0].pieces.entry(name).or_insert(call.clone());
                    }
                }
                _ => path = path_attribute(token).or(path),
            }
        }
        self.depth -= 1;
        id
    }

    fn child(
        &mut self,
        parent: ModuleId,
        name: &str,
        body: &TokenTree,
        path: Option<String>,
        folders: Folders,
    ) -> Option<ModuleId> {
        let path = path.map(|path| folders.paths.join(path));
        let folder = folders.children.join(name);
        match (body, path) {
            (TokenTree::Group(body), path) => {
                let (file, folder) = (self.krate.modules[parent.0].file, &path.unwrap_or(folder));
                let module = Module {
                    parent: Some(parent),
                    file,
                    range: body.span().byte_range(),
                    ..Module::default()
                };
                Some(self.module(
                    body.stream(),
                    module,
                    Folders { paths: folder, children: folder },
                ))
            }
            (_, Some(path)) => self.file(&path, Some(parent), path.parent()?),
            (_, None) => [folder.with_extension("rs"), folder.join("mod.rs")]
                .iter()
                .find_map(|path| self.file(path, Some(parent), &folder)),
        }
    }
}

/// The string in `[path = "…"]`.
fn path_attribute(token: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = token else { return None };
    let is_attribute = group.delimiter() == Delimiter::Bracket;
    match &is_attribute.then(|| Vec::from_iter(group.stream()))?[..] {
        [name, _, TokenTree::Literal(path)] if word(name)? == "path" => {
            Some(path.to_string().split('"').nth(1)?.to_owned())
        }
        _ => None,
    }
}

/// Adds what a `use` brings in. `path` is what stands before this part of it.
fn add_imports(
    tree: &[TokenTree],
    mut path: Vec<String>,
    depth: usize,
    imports: &mut Vec<(String, Vec<String>)>,
) {
    let mut tokens = tree.iter();
    while let Some(token) = tokens.next() {
        match (token, word(token)) {
            (_, Some(word)) if word == "as" => {
                return imports
                    .extend(tokens.next().and_then(super::word).map(|name| (name, path)));
            }
            (_, Some(word)) if word == "self" && !path.is_empty() => {}
            (_, Some(word)) => path.push(word),
            (TokenTree::Group(group), _) if depth < MAX_NESTING => {
                for branch in Vec::from_iter(group.stream()).split(|it| is_punct(it, ',')) {
                    add_imports(branch, path.clone(), depth + 1, imports);
                }
                return;
            }
            _ if is_punct(token, '*') => return imports.push(("*".into(), path)),
            _ => {}
        }
    }
    imports.extend(path.last().cloned().filter(|_| !tree.is_empty()).map(|name| (name, path)));
}
