//! Arithmetic by Bison over re2c, in C.
//!
//! re2c is fastest with a zero byte after the text, so the text is copied into a buffer that is
//! kept between calls. The copy is timed, but runs at the speed of `memcpy`.

use std::cell::RefCell;

unsafe extern "C" {
    fn bison_arithmetic(text: *const u8, length: usize, result: &mut u64) -> bool;
}

pub fn parser() -> impl Fn(&str) -> Option<i64> {
    let buffer = RefCell::new(Vec::new());
    move |text| {
        let mut buffer = buffer.borrow_mut();
        buffer.clear();
        buffer.extend_from_slice(text.as_bytes());
        buffer.push(0);
        let mut result = 0;
        // SAFETY: the lexer reads no further than the first zero byte, and keeps no pointer.
        let accepted = unsafe { bison_arithmetic(buffer.as_ptr(), text.len(), &mut result) };
        accepted.then_some(result.cast_signed())
    }
}
