/* Arithmetic for Bison. Values are unsigned, so that they wrap as those of `model` do. */

%code requires {
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct lexer {
    const unsigned char *cursor, *end;
};
}

%define api.pure full
%define api.value.type {uint64_t}
%param {struct lexer *lexer}
%parse-param {uint64_t *result}

%code {
/* One translation unit, so that the compiler can inline the lexer. */
#include "lexer.c"

static void yyerror(struct lexer *lexer, uint64_t *result, const char *message) {
    (void)lexer, (void)result, (void)message;
}

static uint64_t divide(uint64_t a, uint64_t b) {
    if (b == 0) return 0;
    if ((int64_t)b == -1) return -a;
    return (int64_t)a / (int64_t)b;
}
}

%token INTEGER
%left '+' '-'
%left '*' '/'
%precedence NEG

%%

start: expr { *result = $1; };

expr:
      expr '+' expr { $$ = $1 + $3; }
    | expr '-' expr { $$ = $1 - $3; }
    | expr '*' expr { $$ = $1 * $3; }
    | expr '/' expr { $$ = divide($1, $3); }
    | '-' expr %prec NEG { $$ = -$2; }
    | '(' expr ')' { $$ = $2; }
    | INTEGER
    ;

%%

/* `text[length]` must be a zero byte. */
bool bison_arithmetic(const unsigned char *text, size_t length, uint64_t *result) {
    struct lexer lexer = {text, text + length};
    return yyparse(&lexer, result) == 0;
}
