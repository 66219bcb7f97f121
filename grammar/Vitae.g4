// The grammar of Vitae. vitae.syntax.Statements cuts a file into statements first, so that each is
// parsed, and fails, by itself; it turns the line breaks that end something into `;`, and hands the
// members of a product or test over one at a time.
grammar Vitae;

wholeStatement: override='override'? statement EOF;
wholeExpression: expr EOF;

statement
  : 'language' NUMBER                                                             # language
  | 'import' (TEXT | path) ('as' alias=name)?                                     # import_
  | 'enum' name '{' (name | ',' | ';')* '}'                                       # enumeration
  | 'product' name ('extends' path)? '{' '}'                                      # product
  | 'test' TEXT '{' '}'                                                           # test
  | 'input' name typed? ('in' domain)? ('=' expr)?                                # input
  | 'required' name params? typed?                                                # required
  | 'timeline' name typed? 'in' range ('until' expr)?                             # timeline
  | 'account' name 'over' name '{' ';'* (step (';'+ step)* ';'*)? '}'             # account
  | 'schedule' name params? typed? layout=('interpolate' | 'discrete')?
      '{' ';'* (row (';'+ row)* ';'*)? '}'                                        # schedule
  | 'table' name params? typed? 'from' file                                       # table
  | 'book' name 'of' path ('by' (chooser=name | header=TEXT) bookCases)?
      ('from' source=TEXT)? bookOption*                                           # book
  | kind=('mortality' | 'basis') name params?
      ('from' file | '=' expr | fields closed='closed'?)                          # assumption
  | 'decrements' name params? fields                                              # decrements
  | 'states' name params? '{' ';'* (transition (';'+ transition)* ';'*)? '}'      # states
  | rule_='fractional'? name params? typed? '=' expr                              # formula
  | 'using' expr                                                                  # using
  | 'require' expr (',' TEXT)?                                                    # require
  | 'output' item (',' item)*                                                     # output
  | 'expect' expr ('~=' expected=expr | 'matches' file)? ('within' within=expr)?  # expect
  ;

params: '(' param (',' param)* ')';
param: name typed? ('=' value)? | value;
typed: ':' type;
type: path per* | '(' type (',' type)* ')' '->' result=type;
per: 'per' (NUMBER | name);
path: name ('.' name)*;
range: value dots=('..' | '..<') value;
set: '{' (expr (',' expr)* ','?)? '}';
domain: set | path | computed | range;
computed: name suffix+;
item: postfix ('as' name)?;
step: 'opening' '=' expr | kind=('credit' | 'charge') name '=' expr;
row: key (',' key)* ':' ('from' file | expr);
key: '_' | low=bound? dots='..' high=bound? | low=bound? dots='..<' high=bound | low=bound;
bound: minus='-'? postfix;
fields: '{' ';'* (field (';'+ field)* ';'*)? '}';
field: name params? '=' expr ('..' upper=value)?;
transition: origin=name '->' destination=name params? '=' expr;
bookCases: '{' ';'* bookCase ((';' | ',')+ bookCase)* (';' | ',')* '}';
bookCase: bookValue (',' bookValue)* ':' path;
bookValue: '_' | name | TEXT | NUMBER;
bookOption: option | ('column' name '=' | word=NAME) argument=(TEXT | NUMBER);
file: TEXT option*;
option
  : keyword=('column' | 'sheet' | 'range') argument=TEXT
  | keyword=('column' | 'part' | 'per') argument=NUMBER
  | keyword='key' name '=' argument=(TEXT | NUMBER)
  | keyword='otherwise' ('-'? NUMBER | DATE | TEXT | 'true' | 'false' | path)
  | keyword=('across' | 'decimal' | 'dates') name
  | keyword=('select' | 'ultimate') 'by' name
  | keyword=('extend' | 'interpolate' | 'closed')
  ;

expr: value ('on' value)*;

value
  : <assoc=right> value op='^' value                                              # binary
  | op=('-' | '+') value                                                          # unary
  | value op=('*' | '/' | 'div' | 'mod') value                                    # binary
  | value op=('+' | '-') value                                                    # binary
  | <assoc=right> value op='otherwise' value                                      # binary
  | value negated='not'? 'in' lowEnd dots=('..' | '..<') value                    # inRange
  | value negated='not'? 'in' (set | path | computed)                             # inSet
  | value op=('==' | '!=' | '<' | '<=' | '>' | '>=') value                        # binary
  | op='not' value                                                                # unary
  | value op='and' value                                                          # binary
  | value op='or' value                                                           # binary
  | value op='&' value                                                            # binary
  | value op='|' value                                                            # binary
  | value op=':' value                                                            # binary
  | 'if' expr 'then' expr 'else' value                                            # conditional
  | 'solve' least='least'? name typed? ('in' range)? 'such' 'that' value          # solve
  | postfix                                                                       # operand
  ;

// Arithmetic alone, so that in `s in sex and x in 18..65` the range does not start at `sex`.
lowEnd
  : <assoc=right> lowEnd op='^' lowEnd
  | op=('-' | '+') lowEnd
  | lowEnd op=('*' | '/' | 'div' | 'mod') lowEnd
  | lowEnd op=('+' | '-') lowEnd
  | postfix
  ;

postfix: primary suffix*;
suffix: '.' name | '(' (given (loop | (',' given)*))? ')' | 'with' fields;
given: (name '=')? termOnly=':'? expr;
loop: 'for' name ('in' domain)? ('where' expr)?;
primary: literal=(NUMBER | DATE | TEXT | 'true' | 'false') | name | '(' expr ')' | selected='[' expr ']';

// Every keyword that cannot be mistaken for part of an expression is also a name.
name
  : NAME | 'language' | 'import' | 'as' | 'enum' | 'product' | 'extends' | 'test' | 'input'
  | 'required' | 'timeline' | 'until' | 'account' | 'over' | 'opening' | 'credit' | 'charge'
  | 'schedule' | 'interpolate' | 'table' | 'from' | 'mortality' | 'basis' | 'closed' | 'fractional'
  | 'using' | 'require' | 'output' | 'expect' | 'matches' | 'within' | 'override' | 'column'
  | 'part' | 'across' | 'select' | 'by' | 'extend' | 'least' | 'that' | 'decrements'
  | 'otherwise' | 'sheet' | 'decimal' | 'dates' | 'states' | 'per' | 'discrete'
  | 'range' | 'key' | 'ultimate' | 'book' | 'of'
  ;

SEMICOLON: ';';
DATE: [0-9][0-9][0-9][0-9] '-' [0-9][0-9] '-' [0-9][0-9];
NUMBER: DIGITS ('.' DIGITS)? ([eE] [+-]? [0-9]+)? [%\u2030]?;
TEXT: '"' ('\\' ~[\n] | ~["\\\n])* '"';
NAME: [\p{L}_] [\p{L}\p{Nd}_]*;
DOC: '##' ~[\n]*;
COMMENT: '#' ~[\n]* -> skip;
NEWLINE: '\n';
SPACE: [ \t\f\u00A0\u202F]+ -> skip;
STRAY: .;
fragment DIGITS: [0-9]+ ('_' [0-9]+)*;
