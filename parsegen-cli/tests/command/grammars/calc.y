%{
/* A closing mark in a comment, %}, or in a string ends nothing. */
static const char *closer = "%}";
%}
%union { int number; struct { char *text; } name; }
%token <number> NUM 258 "number"
%token LE "<=" type.name
%nonassoc "<="
%left '+' '-'
%left '*'
%precedence NEG
%%
list: %empty | list line ;
line: exp '\n'            { printf("%d}\n", $1); }
    | type.name { begin('{'); } '=' exp '\n'
    | error '\n'          {
        yyerrok; // }
      }
    ;
exp[result]
    : NUM
    | exp[a] "<=" exp[b]  { $result = $a <= $b; }
    | exp '+' exp | exp '-' exp | exp '*' exp
    | '-' exp %prec NEG
    | self
self: '(' exp ')'
%%
int main(void) { return yyparse(); } } '
