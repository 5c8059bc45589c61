% Calls a system predicate on awkward terms, and collects while whatever it left behind is still there.

:- dynamic(stored/2).
stored(a, 1).
stored(X, f(X)) :- stored(a, _), !.

try(Name, Choices) :-
    findall(x, clause(awkward(_, _), _), All),
    length(All, Count),
    arguments(Choices, Count, _, Arguments),
    Goal =.. [Name|Arguments],
    (   call_cleanup(catch(system:Goal, _, true), true),
        garbage_collect
    ;   true
    ).

arguments([], _, _, []).
arguments([Choice|Choices], Count, Shared, [Argument|Arguments]) :-
    Index is Choice mod Count,
    findall(S-T-B, clause(awkward(S, T), B), Samples),
    nth0(Index, Samples, Shared-Argument-Body),
    call(Body),
    arguments(Choices, Count, Shared, Arguments).

% The first argument is a variable that all the arguments of a call share.
:- dynamic(awkward/2).
awkward(_, _).
awkward(_, _).
awkward(X, X).
awkward(X, f(X, _)).
awkward(_, 0).
awkward(_, 1).
awkward(_, 2).
awkward(_, 3).
awkward(_, -1).
awkward(_, 55296).
awkward(_, 4294967296).
awkward(_, 1152921504606846975).
awkward(_, -1152921504606846976).
awkward(_, 9223372036854775807).
awkward(_, X) :- X is -(2 ^ 200).
awkward(_, 1.5).
awkward(_, X) :- X is nan.
awkward(_, []).
awkward(_, '').
awkward(_, a).
awkward(_, 'é€𝄞').
awkward(_, user).
awkward(_, user_output).
awkward(_, '~w~*c~t~a').
awkward(_, X) :- new_atom(X).
awkward(_, true).
awkward(_, !).
awkward(_, (!, fail ; repeat)).
awkward(_, stored(_, _)).
awkward(_, stored/2).
awkward(_, (stored(X, X) :- X)).
awkward(_, system:append(_, _, _)).
awkward(_, _:_).
awkward(X, [X]>>X).
awkward(_, a/1000000000000).
awkward(_, [0'a, 0'b]).
awkward(_, [a, b|_]).
awkward(X, [X-1, b-X]).
awkward(X, [a=X, max_depth(-1), quoted(X)]).
awkward(_, '$stream'(0)).
awkward(_, '$stream'(3)).
awkward(_, '$stream'(-1)).
awkward(_, '$stream_position'(-1, 1152921504606846975, 0, 0)).
awkward(_, '$VAR'(1152921504606846975)).
awkward(_, S) :- open_input_atom_stream('a(. b. ', S).
awkward(_, S) :- open_output_atom_stream(S).
awkward(_, g_array(3)).
awkward(_, X) :- X = f(X, _).
awkward(_, X) :- X = [a|X].
awkward(_, X) :- X = (X, true).
awkward(_, X) :- X = m:X.
awkward(_, X) :- X = X + 1.
awkward(_, X) :- functor(X, f, 1025).
awkward(_, X) :- doubled(70, X).
awkward(_, Level) :- level(Level).
awkward(_, Near) :- level(Level), Near is Level - 7.

doubled(0, 1) :- !.
doubled(N, X + X) :- M is N - 1, doubled(M, X).
