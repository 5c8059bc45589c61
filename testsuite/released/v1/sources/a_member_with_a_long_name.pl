:- module(library, [twice/1]).
:- meta_predicate(twice(0)).
:- initialization((write(library), nl)).

twice(Goal) :- call(Goal), call(Goal).
