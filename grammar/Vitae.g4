grammar Vitae;
file: EOF;
WS: ' ' -> skip;
