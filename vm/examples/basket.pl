% Baskets that spend a budget exactly. `price/2` is not here: embed.rs supplies it.

basket(_, 0, []).
basket([Item|Items], Budget, [Item|Basket]) :-
    price(Item, Price), Price =< Budget, Left is Budget - Price, basket(Items, Left, Basket).
basket([_|Items], Budget, Basket) :-
    Budget > 0, basket(Items, Budget, Basket).
