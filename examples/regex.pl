% A whole compiler, from regular expressions to WAM assembly. Backtracking, verification and native code come
% with the target. Compile an expression, and run the result:
%
%     wam run examples/regex.pl -- 'a(b|cd)*e' > match.wam
%     wam run match.wam -q 'match([a,c,d,b,e])'
%
% Matching is unification, so the same code lists the words of the language:
%
%     wam run match.wam -q 'Word = [_,_,_,_], match(Word)'

main :-
    argument_list([Text]), atom_chars(Text, Chars),
    (   phrase(choice(Tree), Chars) -> true ; throw(error(syntax_error(regular_expression), Text)) ),
    format("match/1:~n", []),
    code(Tree, 0, _),
    format("    get_constant [], A1~n    proceed~n", []).

% The parser.

choice(Tree) --> sequence(Left), ( ['|'] -> choice(Right), { Tree = or(Left, Right) } ; { Tree = Left } ).

sequence(then(First, Rest)) --> item(Item), !, ( [*] -> { First = many(Item) } ; { First = Item } ), sequence(Rest).
sequence(empty) --> [].

item(Tree) --> ['('], choice(Tree), [')'].
item(any) --> ['.'].
item(char(Char)) --> [Char], { \+ member(Char, ['(', ')', '|', *, '.']) }.

% The code generator. A1 always holds the rest of the input. code(Tree, N0, N) uses the labels from N0 up to N.

code(empty, N, N).
code(char(Char), N, N) :- format("    get_list A1~n    unify_constant ~q~n    unify_variable A1~n", [Char]).
code(any, N, N) :- format("    get_list A1~n    unify_void 1~n    unify_variable A1~n", []).
code(then(First, Rest), N0, N) :- code(First, N0, N1), code(Rest, N1, N).
code(or(Left, Right), N0, N) :-
    N1 is N0 + 1,
    format("    try_me_else Else~d~n", [N0]),
    code(Left, N1, N2),
    format("    jump End~d~nElse~d: trust_me~n", [N0, N0]),
    code(Right, N2, N),
    format("End~d:~n", [N0]).
code(many(Tree), N0, N) :-
    N1 is N0 + 1, Before is N0 + 2,
    format("Again~d: try_me_else Done~d~n    get_variable X~d, A1~n", [N0, N0, Before]),
    code(Tree, N1, N),
    % A round that consumed nothing would repeat for ever.
    format("    test_order ne, X~d, A1, fail~n", [Before]),
    format("    jump Again~d~nDone~d: trust_me~n", [N0, N0]).
