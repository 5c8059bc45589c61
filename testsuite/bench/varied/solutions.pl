% All solutions and sorting: findall/3, bagof/3 and setof/3, and the three sorts.

result([Distinct, Least, FirstKey, Groups, Sums]) :-
    random_keys(8000, 3000, 9, Keys),
    findall(Group-item(Key), (member(Key, Keys), Group is Key mod 50), Pairs),
    sort(Keys, Set), length(Set, Distinct),
    msort(Pairs, [Least|_]), keysort(Pairs, [FirstKey|_]),
    findall(Group, bagof(Item, member(Group-Item, Pairs), _), Names), length(Names, Groups),
    setof(Sum, sum_of_squares(Sum), All), length(All, Sums).

sum_of_squares(Sum) :- between(1, 90, A), between(A, 90, B), Sum is A * A + B * B.

:- include(driver).
