% Dijkstra's algorithm, over any graph that the caller names.

:- module(search, [cheapest/5]).
:- meta_predicate(cheapest(3, ?, ?, ?, ?)).

% cheapest(:Edge, +From, +To, -Cost, -Path), where call(Edge, A, B, Cost) gives the edges.
cheapest(Edge, From, To, Cost, Path) :-
    explore(heap(0, [From], empty, empty), [], Edge, To, Cost, Reversed),
    reverse(Reversed, Path).

explore(heap(Cost0, [Node|Before], Left, Right), Settled, Edge, To, Cost, Path) :-
    heap_merge(Left, Right, Rest),
    (   Node == To
    ->  Cost = Cost0, Path = [Node|Before]
    ;   memberchk(Node, Settled)
    ->  explore(Rest, Settled, Edge, To, Cost, Path)
    ;   findall(Total-[Next, Node|Before], (call(Edge, Node, Next, Length), Total is Cost0 + Length), Steps),
        foldl(step, Steps, Rest, Heap),
        explore(Heap, [Node|Settled], Edge, To, Cost, Path)
    ).

step(Cost-Path, Heap0, Heap) :- heap_merge(heap(Cost, Path, empty, empty), Heap0, Heap).
