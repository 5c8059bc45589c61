% Calls all the other files, and has every kind of constant and of stored clause.
:- op(700, xfx, likes).
:- dynamic(counter/1).
:- multifile(part/1).
:- public(double/2).
:- meta_predicate(line(?, 0)).
:- initialization((writeq(ada likes logic), nl)).

counter(0).
counter(N) :- N = f(X, X, 2.5).
part(clause).
double(X, Y) :- Y is 2 * X.
level(strong).
secret(global).

constant(atom).
constant('').
constant('a\0\b').
constant('añ€').
constant([]).
constant(-7).
constant(9223372036854775807).
constant(1267650600228229401496703205376).
constant(-1267650600228229401496703205376).
constant(-0.0).
constant(1.5).

% Prints `Title` and the solutions `X` of `Goal`.
all(Title, X, Goal) :- findall(X, Goal, Xs), write(Title), write(' '), writeq(Xs), nl.
% Prints `Title` and what `Goal` writes.
line(Title, Goal) :- write(Title), write(' '), ( call(Goal) -> write('.') ; write(failed) ), nl.

main :- names, wam, lam, gam, pam.

names :-
    all(constants, C, constant(C)),
    all(dynamic, N, (assertz(counter(9)), counter(N), integer(N))),
    all(shared, A, counter(f(1, A, 2.5))),
    all(multifile, P, part(P)),
    all(public, B, clause(double(1, 2), B)),
    level(Level), spare(Spare), mine(Mine), borrowed(First), secret(Secret), names:hidden(Hidden),
    all(linkage, [Level, Spare, Mine, First, Secret, Hidden], true),
    all(weak, E, catch(optional, error(E, _), true)),
    line(meta, twice(write(x))).

wam :-
    all(terms, T, terms(T)),
    all(choices, X, (colour(X) ; digit(X))),
    all(kinds, K, (member(Y, [_, a, 1, 1.5, [x], f(x)]), kind(Y, K))),
    all(shapes, S, (member(Z, [_, a, 1, b, [x], f(x), g(x, y), h(x)]), shape(Z, S))),
    all(cuts, C, (neck(C) ; deep(C) ; soft(C))),
    all(balls, B, (member(Ball, [_, oops, other]), catch(guarded(Ball, B), B, true))),
    all(sums, R, (sums(1 + 2, 1, R) ; sums(0, 2, R))),
    line(numbers, (numbers(1, 2), numbers(2, 2.0), numbers(3, 2))),
    line(order, (order(a, b), order(b, b), order(f(a), b))),
    line(types, (types(_), types(a), types(1), types(1.5), types(f(x)))).

lam :-
    all(lam_sum, S, lam_sum(3, S)),
    all(lam_pair, P, (member(F, [f(1), g(1)]), lam_pair(F, x, P))),
    all(lam_choices, C, (lam_either(C) ; lam_first(C))),
    all(lam_keys, K, (lam_capital(france, K) ; lam_capital(f(x), K) ; lam_capital(peru, K) ; lam_link(a, 2, K))),
    all(lam_changed, N, lam_changed(N)),
    lam_say('A b').

gam :-
    all(flies, B, flies(B)),
    all(would_be_wet, W, would_be_wet(W)),
    all(guards, G, (member(G, [a, f(a), f(_)]), (plain(G) ; fixed(G)))),
    all(absurd, A, absurd(A)).

pam :-
    all(pam_digits, D, pam_digit(D)),
    all(pam_guards, G, (pam_guard(a, G) ; pam_guard(b, G) ; pam_commit(b, G) ; pam_cut(x, G))),
    all(pam_kinds, K, (member(X, [_, a, 1, 1.5, [x], f(x)]), pam_kind(X, K))),
    all(pam_waits, W, (pam_wait([], W) ; pam_woken(W))),
    all(pam_decisions, R, (member(Y, [a, b, 1, 1.5, [x|y], f(p, q)]), pam_decide(Y, R))),
    all(pam_aggregates, A, (pam_list(A) ; pam_sum(A))),
    all(pam_apply, N, pam_apply(N)),
    all(pam_port, S, pam_port(S)),
    all(pam_late, Length-Sum, pam_late(Length, Sum)).
