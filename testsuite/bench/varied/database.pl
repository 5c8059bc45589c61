% The database: stores a graph and a rule, joins over them, and marks what a search has reached.

:- dynamic(edge/2).
:- dynamic(reached/1).
:- dynamic(two_apart/2).

result(Reached-Pairs) :-
    retractall(edge(_, _)), retractall(reached(_)), retractall(two_apart(_, _)),
    random_keys(6000, 600, 5, Ends), add_edges(Ends),
    assertz((two_apart(A, C) :- edge(A, B), edge(B, C), A < C)),
    visit(0), findall(N, reached(N), Nodes), length(Nodes, Reached),
    findall(x, (between(0, 599, From), two_apart(From, To), edge(To, _), To mod 16 =:= 0), Found), length(Found, Pairs).

add_edges([]).
add_edges([From, To|Ends]) :- assertz(edge(From, To)), add_edges(Ends).

visit(Node) :- reached(Node), !.
visit(Node) :- assertz(reached(Node)), ( edge(Node, Next), visit(Next), fail ; true ).

:- include(driver).
