% Prints the quickest way between two places. It calls what the other modules export; the linker finds them.

main :-
    argument_list([From, To]),
    !,
    (   cheapest(trail, From, To, Minutes, Places)
    ->  atomic_list_concat(Places, ' -> ', Route), format("~w: ~d minutes~n", [Route, Minutes])
    ;   format(user_error, "no way leads from ~w to ~w~n", [From, To]), halt(1)
    ).
main :-
    format(user_error, "usage: routes FROM TO~n", []), halt(2).
