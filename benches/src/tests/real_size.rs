//! The "real size" contenders are as large as they claim, from the entry that is timed.

use std::collections::BTreeSet;

use model::Contender;

use crate::contenders;

/// Its only name is `from`, which is the soft keyword too. So no two words are the same token.
const SCRIPT: &str = "script { import from . from from from ; \
    let from : from = ! ~ from [ from ] ; const from = ( from ) ; \
    fn from ( from , from ) -> from { return ; throw from ; } \
    if from { break ; } else { continue ; } while from { } for from in from { } \
    match from { from => { } } try { } catch from { } \
    from += from ; from -= from ; from *= from ; from /= from ; \
    from + from - from * from / from % from == from != from < from <= from > from >= from \
    && from || from & from | from ^ from ; }";

#[test]
fn fifty_tokens_and_a_soft_keyword_are_reachable() {
    fn takers<T>(mut contenders: Vec<Contender<T>>) -> Vec<&'static str> {
        contenders.retain(|contender| contender.run(SCRIPT).is_some());
        contenders.iter().map(|contender| contender.name).collect()
    }
    assert!(SCRIPT.split(' ').collect::<BTreeSet<_>>().len() >= 50);
    let expected = ["parsegen LALR, real size", "parsegen LL(1), real size"];
    assert_eq!(takers(contenders::json()), expected);
    assert_eq!(takers(contenders::arithmetic()), expected);
}
