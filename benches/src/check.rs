//! Makes sure that contenders do the same work, before any is timed.

use anyhow::{Context, Result, ensure};
use inputs::{Edges, Input};
use model::Contender;

/// Every contender accepts the input, with the same value.
pub fn agree<T: PartialEq>(contenders: &[Contender<T>], input: &Input) -> Result<()> {
    let Some((first, others)) = contenders.split_first() else {
        return Ok(());
    };
    let value = |contender: &Contender<T>| {
        contender
            .run(input.text)
            .with_context(|| format!("{} refuses {}", contender.name, input.name))
    };
    let expected = value(first)?;
    for other in others {
        ensure!(
            value(other)? == expected,
            "{} and {} disagree on {}",
            first.name,
            other.name,
            input.name
        );
    }
    Ok(())
}

/// The contenders agree on the good texts, and all refuse the bad ones.
pub fn edges<T: PartialEq>(contenders: &[Contender<T>], edges: &Edges) -> Result<()> {
    for &text in edges.good {
        agree(contenders, &Input { name: format!("{text:?}"), text })?;
    }
    for text in edges.bad {
        for contender in contenders {
            ensure!(contender.run(text).is_none(), "{} accepts {text:?}", contender.name);
        }
    }
    Ok(())
}
