//! `#[cfg]`, which a `grammar!` has only for the whole module. So it is settled here.

use super::Problem;
use super::syntax::{Attribute, Extern, File, Item, Noted, Remark};

/// Turns what the features leave out into comments, and warns of each `#[cfg]`.
pub fn apply(file: &mut File, text: &str, features: &[String], doubts: &mut Vec<Problem>) {
    let mut filter = Filter { text, features, doubts };
    filter.apply(&mut file.items, &mut file.postscript);
    for item in &mut file.items {
        match &mut item.it {
            Item::Rule(rule) => {
                filter.apply(&mut rule.alternatives.all, &mut rule.alternatives.postscript)
            }
            Item::Extern(Extern { tokens: Some((_, block)), .. }) => {
                filter.apply(&mut block.all, &mut block.postscript)
            }
            Item::Use(_) | Item::Extern(_) | Item::Match(_) => {}
        }
    }
}

struct Filter<'f> {
    text: &'f str,
    features: &'f [String],
    doubts: &'f mut Vec<Problem>,
}

impl Filter<'_> {
    /// `postscript` has the comments that follow the list.
    fn apply<T>(&mut self, all: &mut Vec<Noted<T>>, postscript: &mut Vec<Remark>) {
        let mut left_out = Vec::new();
        all.retain_mut(|noted| {
            noted.above.splice(..0, left_out.drain(..));
            let conditions: Vec<&Attribute> = noted.attributes.iter().filter(|it| it.name == "cfg").collect();
            let Some(first) = conditions.first() else { return true };
            let is_kept = conditions.iter().flat_map(|it| &it.arguments).all(|it| self.holds(it));
            let (fate, other) = if is_kept { ("always there", "without") } else { ("left out", "with") };
            let title = format!("a `grammar!` has no `#[cfg]` inside it, so this is {fate}");
            let help = format!("`--features` chooses; to keep both forms, also read the file {other} this, and put `#[cfg]` on each `grammar!`");
            self.doubts.push(Problem::new(&first.range, title).help(help));
            let comment = |line: &str| Remark::Comment(format!("// {}", line.trim()));
            let attributes = conditions.iter().map(|it| comment(&format!("#[{}]", self.text[it.range.clone()].replace('\n', " "))));
            noted.above.extend(Vec::from_iter(attributes));
            if !is_kept {
                left_out = std::mem::take(&mut noted.above);
                left_out.extend(self.text[noted.range.clone()].lines().map(comment));
                left_out.extend(noted.beside.take().map(Remark::Comment));
            }
            is_kept
        });
        postscript.splice(..0, left_out);
    }

    /// Like LALRPOP, it knows only features.
    fn holds(&self, Attribute { name, value, arguments, .. }: &Attribute) -> bool {
        let mut each = arguments.iter().map(|it| self.holds(it));
        match (name.as_str(), value) {
            ("feature", Some(feature)) => self.features.contains(feature),
            ("not", _) => each.next() == Some(false),
            ("all", _) => each.all(|it| it),
            ("any", _) => each.any(|it| it),
            _ => false,
        }
    }
}
