//! The corners of Lua's syntax, which the real files hardly visit.

use crate::Edges;

#[rustfmt::skip]
pub const EDGES: Edges = Edges {
    good: &[
        "", " \t\r\n\x0b\x0c", ";;", "--", "--[", "--[= a\r;", "--[==[ ]] ]=] ]==] --a\n --b\n;--",
        "return", "return ;", " return 1 , ... ; ", "do end do return end",
        "::top:: goto top while a do break end repeat until nil",
        "if a then end if a then b() elseif c then else end if a then else b() end",
        "for i = 1, 2 do end for i = 1, 2, 3 do end for k in a do end for k, v in a, b do end",
        "function a() end function a.b.c:d(e, ...) end local function f(...) return end",
        "local a local b <const> , c < close > local d, e = true, false",
        "a, b.c, d[1], (e).f, g().h = function(a, b) end",
        "f() (g)() a.b:c 'd' [[e]] {} :f(1, 2) (a)()",
        "a = { } a = { b, c = d, [e] = f; g == h, (i), j.k, }",
        "a = -b ^ -c ^ d .. e .. not #~f * (g)",
        "a = { 3, 3., .5e+1, 1E-2, 0xff, 0X.8p-1, 0xe+1, 0xffffffffffffffffff, 99999999999999999999 }",
        "a = { '', \"'\", 'é\t\0', '\\z \n b\\x41\\u{e9}\\065\\\r\n\\\n\\'\\\\', [=[\n]] ]=] }",
        "functions, function_, functio, End, _1, elseif1, a_name_of_more_than_two_words = ended",
    ],
    bad: &[
        "a", "a.b", "(a)", "(a) = 1", "f() = 1", "a, f() = 1", "a, b", "a =", "a = 1,", "a:b", "a:b = 1",
        "a.end = 1", "'a'()", "f(1,)", "f(", "a = (1", "a = b[1", "a = 1 +", "a = not", "end", "do",
        "return return", "return;;", "return 1 a()", "if a end", "if a then else else end",
        "for a = 1 do end", "for a, b = 1, 2 do end", "for a in do end", "repeat end", "goto", "::a",
        "function a:b.c() end", "function f(a,) end", "function f(..., a) end", "local a.b",
        "local a <b", "local function a.b() end", "a = {,}", "a = {b c}", "a = {b.c = 1}",
        "a = {(b) = 1}", "a = {[1]}", "a = 3x", "a = 1..2", "a = 1e", "a = 0x", "a = 0x1p", "a = 'b",
        "a = 'b\\", "a = 'b\n'", "a = '\\q'", "a = '\\256'", "a = [=[ ]]", "a = [=", "--[[", "a = $",
        "é = 1", ";\0",
    ],
};
