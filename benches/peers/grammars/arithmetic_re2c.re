/* The lexer of the Bison parser. A zero byte follows the text, so it checks no bounds. */

static inline int yylex(YYSTYPE *value, struct lexer *lexer) {
    const unsigned char *YYCURSOR = lexer->cursor;
    for (;;) {
        const unsigned char *start = YYCURSOR;
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        " "+ { continue; }
        [0-9]+ {
            uint64_t n = 0;
            for (; start < YYCURSOR; start++) n = n * 10 + (*start - '0');
            *value = n;
            lexer->cursor = YYCURSOR;
            return INTEGER;
        }
        [-+*/()] { lexer->cursor = YYCURSOR; return *start; }
        "\x00" { return start == lexer->end ? YYEOF : YYUNDEF; }
        * { return YYUNDEF; }
        */
    }
}
