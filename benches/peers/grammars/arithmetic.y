%grmtools{yacckind: Grmtools}
/* Arithmetic for lrpar. */
%start Expr
%left '+' '-'
%left '*' '/'
%%
Expr -> i64:
      Expr '+' Expr { add($1, $3) }
    | Expr '-' Expr { sub($1, $3) }
    | Expr '*' Expr { mul($1, $3) }
    | Expr '/' Expr { div($1, $3) }
    | '-' Expr %prec '*' { neg($2) }
    | '(' Expr ')' { $2 }
    | 'INTEGER' { integer($lexer.span_str($span)) }
    ;
%%
use model::arithmetic::{add, div, integer, mul, neg, sub};
