% Term copying: renames the rules of a rewriting system, and copies and compares a large term.

result(Steps-Size) :-
    numeral(14, N), rules(Rules), normalise(times(N, N), Rules, Normal, 0, Steps),
    tree(9, _, Tree), copies(30, Tree, Copy), size(Copy-Normal, 0, Size).

rules([plus(z, Y) - Y, plus(s(X), Y) - s(plus(X, Y)), times(z, _) - z, times(s(X), Y) - plus(Y, times(X, Y))]).

numeral(0, z) :- !.
numeral(N, s(T)) :- M is N - 1, numeral(M, T).

normalise(Term, Rules, Normal, N0, N) :-
    Term =.. [Name|Arguments], normalise_all(Arguments, Rules, Normals, N0, N1), Inner =.. [Name|Normals],
    (   rewrite(Rules, Inner, Next) -> N2 is N1 + 1, normalise(Next, Rules, Normal, N2, N)
    ;   Normal = Inner, N = N1
    ).

normalise_all([], _, [], N, N).
normalise_all([A|As], Rules, [B|Bs], N0, N) :-
    ( A = s(z) -> B = A, N1 = N0 ; normalise(A, Rules, B, N0, N1) ), normalise_all(As, Rules, Bs, N1, N).

rewrite([Rule|_], Term, Next) :- copy_term(Rule, Term - Next).
rewrite([_|Rules], Term, Next) :- rewrite(Rules, Term, Next).

tree(0, Shared, leaf(Shared, _)) :- !.
tree(Depth, Shared, fork(Left, Depth, Right)) :- D is Depth - 1, tree(D, Shared, Left), tree(D, Shared, Right).

copies(0, Tree, Tree) :- !.
copies(N, Tree, Last) :- copy_term(Tree, Copy), Copy \== Tree, \+ Copy \= Tree, M is N - 1, copies(M, Copy, Last).

size(Term, N0, N) :- ( compound(Term) -> functor(Term, _, Arity), sizes(Arity, Term, N0, N) ; N is N0 + 1 ).

sizes(0, _, N0, N) :- !, N is N0 + 1.
sizes(I, Term, N0, N) :- arg(I, Term, Argument), size(Argument, N0, N1), J is I - 1, sizes(J, Term, N1, N).

:- include(driver).
