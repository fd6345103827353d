//! `#[precedence]` and `#[assoc]`, which LALRPOP defines as a ladder of rules.
//!
//! `Expr` with the levels 0, 1 and 2 is the rules `Expr0`, `Expr1` and `Expr`. Each is also the one before
//! it. Precedence lines would accept more: `a * -b`, where `-` is on a looser level than `*`.

use std::collections::BTreeMap;

use parsegen_core::util::Set;

use super::syntax::{
    Alternative, Attribute, Block, File, Item, Noted, Part, Pick, Remark, Rule, Symbol, SymbolKind,
};
use super::{Outcome, Problem};

/// Which uses of the rule in an alternative stay on its own level. The others go one tighter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Staying {
    First,
    Last,
    None,
    All,
}

pub fn expand(file: &mut File) -> Outcome<()> {
    let mut taken: Set<String> = file.rules().map(|it| it.1.name.clone()).collect();
    for item in std::mem::take(&mut file.items) {
        let ladder = match &item.it {
            Item::Rule(rule) if rule.alternatives.all.iter().any(has_level) => {
                ladder(rule, &mut taken)?
            }
            _ => {
                file.items.push(item);
                continue;
            }
        };
        // The loosest comes first, since it is the rule that the comments are about.
        let (mut above, mut beside) = (item.above, item.beside);
        for rule in ladder.into_iter().rev() {
            let (above, beside) =
                (std::mem::replace(&mut above, vec![Remark::Blank]), beside.take());
            let (attributes, range) = (item.attributes.clone(), item.range.clone());
            file.items.push(Noted { above, attributes, it: Item::Rule(rule), range, beside });
        }
    }
    Ok(())
}

fn has_level(alternative: &Noted<Alternative>) -> bool {
    alternative.attribute("precedence").or(alternative.attribute("assoc")).is_some()
}

/// Tightest first.
fn ladder(rule: &Rule, taken: &mut Set<String>) -> Outcome<Vec<Rule>> {
    let levels = levels(rule)?;
    let (loosest, mut ladder) = (levels.keys().last().copied(), Vec::<Rule>::new());
    for (level, alternatives) in levels {
        let mut step = Rule { alternatives: Block::default(), ..rule.clone() };
        if Some(level) == loosest {
            step.alternatives.postscript.clone_from(&rule.alternatives.postscript);
        } else {
            (step.name, step.visibility) = (format!("{}{level}", rule.name), String::new());
            while !taken.insert(step.name.clone()) {
                step.name.push('_');
            }
        }
        let tighter = ladder.last().map(|it| it.name.as_str());
        for (staying, mut alternative) in alternatives {
            let Some(tighter) = tighter.or((staying == Staying::All).then_some("")) else {
                let title =
                    "the tightest level cannot have an `#[assoc]`, since there is none below it";
                return Err(Problem::new(&alternative.range, title));
            };
            redirect(&mut alternative.it, &rule.name, staying, [&step.name, tighter]);
            step.alternatives.all.push(alternative);
        }
        step.alternatives.all.extend(tighter.map(|name| step_down(name, rule)));
        ladder.push(step);
    }
    Ok(ladder)
}

type Levels = BTreeMap<u32, Vec<(Staying, Noted<Alternative>)>>;

/// An alternative without attributes is like the one before it.
fn levels(rule: &Rule) -> Outcome<Levels> {
    let (mut levels, mut level, mut staying) = (Levels::new(), None, Staying::All);
    let value = |attribute: &Attribute| attribute.arguments.first()?.value.clone();
    for alternative in &rule.alternatives.all {
        if let Some(attribute) = alternative.attribute("precedence") {
            let number = value(attribute).and_then(|it| it.parse().ok());
            let wrong = || {
                Problem::new(
                    &attribute.range,
                    "expected a number, as in `precedence(level = \"1\")`",
                )
            };
            (level, staying) = (Some(number.ok_or_else(wrong)?), Staying::All);
        }
        if let Some(attribute) = alternative.attribute("assoc") {
            staying = match value(attribute).as_deref() {
                Some("left") => Staying::First,
                Some("right") => Staying::Last,
                Some("none") => Staying::None,
                Some("all") => Staying::All,
                _ => {
                    return Err(Problem::new(
                        &attribute.range,
                        "expected the side `left`, `right`, `none` or `all`",
                    ));
                }
            };
        }
        let lacking = || {
            Problem::new(&alternative.range, "the first alternative needs a `#[precedence]` too")
        };
        levels.entry(level.ok_or_else(lacking)?).or_default().push((staying, alternative.clone()));
    }
    Ok(levels)
}

/// Gives each use of the rule the name of its own level, or of the tighter one.
fn redirect(
    alternative: &mut Alternative,
    rule: &str,
    staying: Staying,
    [own, tighter]: [&str; 2],
) {
    let (mut count, mut seen) = (0, 0);
    alternative.visit_mut(&mut |symbol| count += usize::from(symbol.name() == Some(rule)));
    alternative.visit_mut(&mut |symbol| {
        if let SymbolKind::Name { name, .. } = &mut symbol.kind
            && name == rule
        {
            seen += 1;
            let stays = match staying {
                Staying::First => seen == 1,
                Staying::Last => seen == count,
                Staying::None => false,
                Staying::All => true,
            };
            *name = if stays { own } else { tighter }.to_owned();
        }
    });
}

fn step_down(tighter: &str, rule: &Rule) -> Noted<Alternative> {
    let range = &rule.name_range;
    let arguments = rule.parameters.iter().map(|it| Symbol::named(it, Vec::new(), range)).collect();
    let parts = vec![Part { pick: Pick::None, symbol: Symbol::named(tighter, arguments, range) }];
    Noted::plain(Alternative { parts, ..Alternative::default() }, range)
}
