//! Puts the lines together, and refuses a key or a table that is defined twice.

use std::collections::BTreeMap;

const MAX_PATH: usize = 32;

#[derive(Debug)]
pub enum Value {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    /// A date, a time or both, as written.
    Moment(String),
    Array(Vec<Value>),
    Table(Table),
    Tables(Vec<Table>),
}

/// The names of a dotted key.
pub type Path = Vec<String>;

#[derive(Default)]
pub struct Document {
    pub root: Table,
    /// The path in the last header.
    header: Path,
}

#[derive(Debug, Default)]
pub struct Table {
    pub entries: BTreeMap<String, Value>,
    origin: Origin,
}

/// What made a table decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// It is on the way to a table that a header names.
    #[default]
    Passed,
    Header,
    DottedKey,
    Braces,
}

impl Document {
    /// `path = value`.
    pub fn insert(&mut self, path: &Path, value: Value) -> Result<(), String> {
        self.root
            .descend(&self.header, Origin::Passed)
            .ok_or_else(|| twice(path))?
            .insert(path, value)
    }

    /// `[path]`.
    pub fn open(&mut self, path: Path) -> Result<(), String> {
        let table =
            self.root.descend(&path, Origin::Passed).filter(|it| it.origin == Origin::Passed);
        table.ok_or_else(|| twice(&path))?.origin = Origin::Header;
        self.header = path;
        Ok(())
    }

    /// `[[path]]`.
    pub fn append(&mut self, path: Path) -> Result<(), String> {
        let parent = self.root.descend(&path[..path.len() - 1], Origin::Passed);
        let entry = parent.map(|it| it.entries.entry(path[path.len() - 1].clone()));
        let Some(Value::Tables(tables)) = entry.map(|it| it.or_insert(Value::Tables(Vec::new())))
        else {
            return Err(twice(&path));
        };
        tables.push(Table { origin: Origin::Header, ..Table::default() });
        self.header = path;
        Ok(())
    }
}

impl Table {
    /// `{ path = value, … }`.
    pub fn inline(pairs: Vec<(Path, Value)>) -> Result<Self, String> {
        let mut table = Self { origin: Origin::Braces, ..Self::default() };
        pairs.into_iter().try_for_each(|(path, value)| table.insert(&path, value))?;
        Ok(table)
    }

    fn insert(&mut self, path: &Path, value: Value) -> Result<(), String> {
        let (parents, key) = path.split_at(path.len() - 1);
        match self
            .descend(parents, Origin::DottedKey)
            .map(|it| it.entries.insert(key[0].clone(), value))
        {
            Some(None) => Ok(()),
            _ => Err(twice(path)),
        }
    }

    /// Makes the tables on the way, with this origin.
    fn descend(&mut self, path: &[String], origin: Origin) -> Option<&mut Self> {
        path.iter().try_fold(self, |table, key| {
            let new = Value::Table(Self { origin, ..Self::default() });
            let is_header = origin == Origin::Passed;
            match table.entries.entry(key.clone()).or_insert(new) {
                Value::Tables(tables) if is_header => tables.last_mut(),
                Value::Table(inner) => (inner.origin == origin
                    || is_header && inner.origin != Origin::Braces)
                    .then_some(inner),
                _ => None,
            }
        })
    }
}

/// Tables are dropped by recursion, so their depth needs a bound.
pub fn check_length(path: Path) -> Result<Path, String> {
    if path.len() <= MAX_PATH {
        Ok(path)
    } else {
        Err(format!("a key has more than {MAX_PATH} parts"))
    }
}

fn twice(path: &Path) -> String {
    format!("`{}` is defined twice", path.join("."))
}
