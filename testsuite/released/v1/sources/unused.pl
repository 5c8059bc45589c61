:- initialization((write(unused), nl)).

unused :- defined_nowhere.
