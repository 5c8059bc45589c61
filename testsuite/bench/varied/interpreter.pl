% Interpreters: runs a small imperative language that counts Collatz steps.

result(Steps) :- collatz(Program), execute(Program, [limit=300], Store), fetch(Store, steps, Steps).

collatz(block([
    set(steps, num(0)), set(i, num(1)),
    while(less(var(i), var(limit)), block([
        set(n, var(i)),
        while(less(num(1), var(n)), block([
            if(equal(op(mod, var(n), num(2)), num(0)),
               set(n, op(div, var(n), num(2))),
               set(n, op(add, op(mul, num(3), var(n)), num(1)))),
            set(steps, op(add, var(steps), num(1)))])),
        set(i, op(add, var(i), num(1)))]))])).

execute(block(Statements), S0, S) :- execute_all(Statements, S0, S).
execute(set(Name, Expression), S0, S) :- value(Expression, S0, Value), store(S0, Name, Value, S).
execute(if(Test, Then, Else), S0, S) :- ( holds(Test, S0) -> execute(Then, S0, S) ; execute(Else, S0, S) ).
execute(while(Test, Body), S0, S) :- ( holds(Test, S0) -> execute(Body, S0, S1), execute(while(Test, Body), S1, S) ; S = S0 ).

execute_all([], S, S).
execute_all([First|Rest], S0, S) :- execute(First, S0, S1), execute_all(Rest, S1, S).

holds(less(A, B), S) :- value(A, S, X), value(B, S, Y), X < Y.
holds(equal(A, B), S) :- value(A, S, X), value(B, S, Y), X =:= Y.

value(num(N), _, N).
value(var(Name), S, Value) :- fetch(S, Name, Value).
value(op(Operator, A, B), S, Value) :- value(A, S, X), value(B, S, Y), operate(Operator, X, Y, Value).

operate(add, X, Y, Z) :- Z is X + Y.
operate(mul, X, Y, Z) :- Z is X * Y.
operate(div, X, Y, Z) :- Z is X // Y.
operate(mod, X, Y, Z) :- Z is X mod Y.

fetch([Name=Found|_], Name, Value) :- !, Value = Found.
fetch([_|Rest], Name, Value) :- fetch(Rest, Name, Value).

store([], Name, Value, [Name=Value]).
store([Name=_|Rest], Name, Value, [Name=Value|Rest]) :- !.
store([Other|Rest0], Name, Value, [Other|Rest]) :- store(Rest0, Name, Value, Rest).

:- include(driver).
