- name: an assoc agrees with a sorted list, and stays balanced
  program: |
    % A fixed walk that visits the keys below 101 out of order.
    key(Step, Key) :- Key is Step * Step * 7 mod 101.
    change(Step, Assoc0-Pairs0, Assoc-Pairs) :-
        key(Step, Key),
        (   select(Key-Old, Pairs0, Others)
        ->  get_assoc(Key, Assoc0, Old),
            (   Step mod 3 =:= 0
            ->  put_assoc(Key, Assoc0, Step, Assoc), keysort([Key-Step|Others], Pairs)
            ;   del_assoc(Key, Assoc0, Old, Assoc), Pairs = Others
            )
        ;   \+ get_assoc(Key, Assoc0, _), \+ del_assoc(Key, Assoc0, _, _),
            put_assoc(Key, Assoc0, Step, Assoc), keysort([Key-Step|Pairs0], Pairs)
        ),
        assoc_to_list(Assoc, Pairs),
        height(Assoc, _).
    height(t, 0).
    height(t(_, _, H, Left, Right), H) :- height(Left, L), height(Right, R), abs(L - R) =< 1, H =:= max(L, R) + 1.
  queries: |
    ?- numlist(1, 130, _Steps), empty_assoc(_Empty), foldl(change, _Steps, _Empty-[], _).
    true
    ?- list_to_assoc([b-2, c-3, a-1], _A), height(_A, 2), assoc_to_keys(_A, K), assoc_to_values(_A, V), gen_assoc(X, _A, 2).
    K = [a,b,c], V = [1,2,3], X = b
    ?- list_to_assoc([a-1, a-2], _).
    throws domain_error(unique_key_pairs,[a-1,a-2])
    ?- get_assoc(k, [], _).
    throws error(type_error(assoc,[]),get_assoc/3)

- name: ordered sets agree with the predicates on plain lists
  program: |
    differs(A, B) :-
        sublist(A, [1, 2, 3]), sublist(B, [1, 2, 3]),
        \+ (   union(A, B, All), list_to_ord_set(All, Union), call_det(ord_union(A, B, Union), true),
               intersection(A, B, Common), call_det(ord_intersection(A, B, Common), true),
               subtract(A, B, Rest), call_det(ord_subtract(A, B, Rest), true),
               ( subset(A, B) -> ord_subset(A, B) ; \+ ord_subset(A, B) ),
               ( memberchk(2, A) -> ord_memberchk(2, A) ; \+ ord_memberchk(2, A) )
           ).
  queries: |
    ?- differs(A, B).
    false
    ?- ord_add_element([a, c], b, Larger), ord_del_element(Larger, a, Smaller).
    Larger = [a,b,c], Smaller = [b,c]
