// Takes the place of the function that turns LALRPOP's errors into RustPython's.
fn parse_error(
    (error, token): (parsegen::ParseError<LexicalError>, Option<Tok>),
    source_path: &str,
) -> ParseError {
    let expected: Vec<&str> = error.expected().map(|it| it.name()).collect();
    let only = (expected.len() == 1).then(|| expected[0].to_owned());
    let offset = TextSize::try_from(error.span().start).expect("it was a TextSize");
    let (error, offset) = match (error.into_action_error(), token) {
        (Some(it), _) => (ParseErrorType::Lexical(it.error), it.location),
        (_, Some(token)) => (ParseErrorType::UnrecognizedToken(token, only), offset),
        _ if expected == ["Indent"] => (ParseErrorType::Lexical(LexicalErrorType::IndentationError), offset),
        _ => (ParseErrorType::Eof, offset),
    };
    ParseError { error, offset, source_path: source_path.to_owned() }
}

