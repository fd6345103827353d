//! What the stack needs to know of a grammar.

/// The types of a grammar's symbols.
///
/// # Safety
///
/// Each symbol has one type, which is put, taken and dropped under one name; see [`Stores`].
pub unsafe trait Values: Sized {
    /// A union of all the symbols' types.
    type Value;

    /// # Safety
    ///
    /// `value` holds a value with this tag, which is not used again.
    unsafe fn drop_value(tag: u32, value: *mut Self::Value);
}

/// Says which Rust type a name stands for.
///
/// The same tokens can mean different types in different places: `Box<dyn Fn()>` is `'static` in a
/// signature, and may borrow in a `let`. So generated code writes each of the user's types only in
/// an impl of this trait, for an empty enum that names it. rustc holds all else to that.
pub trait Stores<Name>: Values {
    type Type;
}

pub type Stored<G, Name> = <G as Stores<Name>>::Type;
