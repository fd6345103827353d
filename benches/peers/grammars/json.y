%grmtools{yacckind: Grmtools}
/* JSON for lrpar. Recovery is off, so no action sees an inserted token. */
%start Json
%%
Json -> Value<'input>:
      'null' { Value::Null }
    | 'true' { Value::Bool(true) }
    | 'false' { Value::Bool(false) }
    | 'NUMBER' { Value::Number(json::number($lexer.span_str($span))) }
    | 'STRING' { Value::String(json::string($lexer.span_str($span))) }
    | '[' ']' { Value::Array(Vec::new()) }
    | '[' Items ']' { Value::Array($2) }
    | '{' '}' { Value::Object(Vec::new()) }
    | '{' Members '}' { Value::Object($2) }
    ;

Items -> Vec<Value<'input>>:
      Json { json::list($1) }
    | Items ',' Json { $1.push($3); $1 }
    ;

Members -> Vec<Member<'input>>:
      Pair { json::list($1) }
    | Members ',' Pair { $1.push($3); $1 }
    ;

Pair -> Member<'input>:
      'STRING' ':' Json { (json::string($lexer.span_str($1.unwrap().span())), $3) }
    ;
%%
use model::json::{self, Member, Value};
