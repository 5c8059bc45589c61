% Grammars: prints an expression as text, then tokenises, parses and evaluates it.

result(Length-Value) :-
    phrase(text(11, 7, _), Codes), length(Codes, Length),
    phrase(tokens(Tokens), Codes), phrase(expression(Tree), Tokens), evaluate(Tree, Value).

text(0, Seed, Next) --> !, { next_seed(Seed, Next), N is Next mod 1000, number_codes(N, Codes) }, emit(Codes).
text(Depth, S0, S) -->
    { D is Depth - 1, next_seed(S0, S1), Pick is S1 mod 3, symbol(Pick, Symbol) },
    [0'(], text(D, S1, S2), [32, Symbol, 32], text(D, S2, S), [0')].

symbol(0, 0'+).
symbol(1, 0'-).
symbol(2, 0'*).

emit([]) --> [].
emit([Code|Codes]) --> [Code], emit(Codes).

tokens(Tokens) --> [32], !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(N)) --> digit(D), digits(D, N).
token(plus) --> [0'+].
token(minus) --> [0'-].
token(times) --> [0'*].
token(open) --> [0'(].
token(close) --> [0')].

digits(N0, N) --> digit(D), !, { N1 is N0 * 10 + D }, digits(N1, N).
digits(N, N) --> [].

digit(D) --> [Code], { Code >= 0'0, Code =< 0'9, D is Code - 0'0 }.

expression(Tree) --> term(First), more_terms(First, Tree).

more_terms(Left, Tree) --> [plus], !, term(Right), more_terms(add(Left, Right), Tree).
more_terms(Left, Tree) --> [minus], !, term(Right), more_terms(sub(Left, Right), Tree).
more_terms(Tree, Tree) --> [].

term(Tree) --> factor(First), more_factors(First, Tree).

more_factors(Left, Tree) --> [times], !, factor(Right), more_factors(mul(Left, Right), Tree).
more_factors(Tree, Tree) --> [].

factor(number(N)) --> [number(N)].
factor(Tree) --> [open], expression(Tree), [close].

evaluate(number(N), N).
evaluate(add(A, B), V) :- evaluate(A, X), evaluate(B, Y), V is (X + Y) mod 10007.
evaluate(sub(A, B), V) :- evaluate(A, X), evaluate(B, Y), V is (X - Y) mod 10007.
evaluate(mul(A, B), V) :- evaluate(A, X), evaluate(B, Y), V is (X * Y) mod 10007.

:- include(driver).
