%grmtools{yacckind: Grmtools}
%start Expr
%token INT
%epp INT "a \"number\""
%avoid_insert "INT"
%expect-unused Spare 'UNMATCHED'
%parse-generics 'a
%parse-param unit: &'a u64
%left '+'
%%
Expr -> Result<u64, Overflow>:
      Expr '+' Expr { $1?.checked_add($3?).ok_or(Overflow) }
    | Atom { Ok($1) }
    ;

Atom -> std::primitive::u64:
      'ONE' { *unit }
    | "MAX" {
          let brace = '}';
          u64::MAX - u64::from(brace == '{')
      }
    | INT { $lexer.span_str($span).parse().unwrap() }
    ;

Spare -> (): 'UNMATCHED' { };
%%
#[derive(Debug, PartialEq)]
pub struct Overflow;
