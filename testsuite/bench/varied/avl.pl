% Balanced trees: fills an AVL tree, then looks keys up in it.

result(Height-Found) :-
    random_keys(5000, 20000, 1, Keys), insert_all(Keys, leaf, Tree),
    random_keys(10000, 20000, 2, Probes), count_found(Probes, Tree, 0, Found), height(Tree, Height).

insert_all([], Tree, Tree).
insert_all([Key|Keys], Tree0, Tree) :- insert(Tree0, Key, v(Key), Tree1), insert_all(Keys, Tree1, Tree).

insert(leaf, Key, Value, node(Key, Value, 1, leaf, leaf)).
insert(node(K, V, H, L, R), Key, Value, Tree) :- compare(Order, Key, K), insert(Order, K, V, H, L, R, Key, Value, Tree).

insert(=, K, _, H, L, R, _, Value, node(K, Value, H, L, R)).
insert(<, K, V, _, L, R, Key, Value, Tree) :- insert(L, Key, Value, L1), balance(K, V, L1, R, Tree).
insert(>, K, V, _, L, R, Key, Value, Tree) :- insert(R, Key, Value, R1), balance(K, V, L, R1, Tree).

height(leaf, 0).
height(node(_, _, H, _, _), H).

joined(K, V, L, R, node(K, V, H, L, R)) :- height(L, HL), height(R, HR), ( HL > HR -> H is HL + 1 ; H is HR + 1 ).

balance(K, V, L, R, Tree) :-
    height(L, HL), height(R, HR),
    (   HL > HR + 1 -> rotate_right(L, K, V, R, Tree)
    ;   HR > HL + 1 -> rotate_left(R, K, V, L, Tree)
    ;   joined(K, V, L, R, Tree)
    ).

rotate_right(node(LK, LV, _, A, B), K, V, R, Tree) :-
    height(A, HA), height(B, HB),
    (   HA >= HB -> joined(K, V, B, R, Right), joined(LK, LV, A, Right, Tree)
    ;   B = node(BK, BV, _, C, D), joined(LK, LV, A, C, Left), joined(K, V, D, R, Right), joined(BK, BV, Left, Right, Tree)
    ).

rotate_left(node(RK, RV, _, A, B), K, V, L, Tree) :-
    height(A, HA), height(B, HB),
    (   HB >= HA -> joined(K, V, L, A, Left), joined(RK, RV, Left, B, Tree)
    ;   A = node(AK, AV, _, C, D), joined(K, V, L, C, Left), joined(RK, RV, D, B, Right), joined(AK, AV, Left, Right, Tree)
    ).

lookup(node(K, V, _, L, R), Key, Value) :-
    (   Key == K -> Value = V
    ;   Key @< K -> lookup(L, Key, Value)
    ;   lookup(R, Key, Value)
    ).

count_found([], _, N, N).
count_found([Key|Keys], Tree, N0, N) :- ( lookup(Tree, Key, _) -> N1 is N0 + 1 ; N1 = N0 ), count_found(Keys, Tree, N1, N).

:- include(driver).
