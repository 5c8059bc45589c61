% Prints as many digits of pi as you ask for:
%
%     wam run examples/pi.pl -- 1000
%
% The integers grow to thousands of digits, and the loop never backtracks, so it relies on the collector to free
% them. To make one executable that needs nothing else:
%
%     wam build examples/pi.pl --standalone -o pi && ./pi 1000

main :-
    (   argument_list([Argument])
    ->  atom_codes(Argument, Codes), number_codes(Count, Codes)
    ;   Count = 50
    ),
    digits(Count, 1, map(1, 0, 1)),
    nl.

% pi = 2 + 1/3 * (2 + 2/5 * (2 + 3/7 * ...)). The terms before the Kth, less the digits already printed, make
% the function x -> (A*x + B) / C. The rest of the series lies between 3 and 4, so when both ends give the same
% digit, that digit is settled.
digits(0, _, _) :- !.
digits(Count, K, map(A, B, C)) :-
    Digit is (3*A + B) // C,
    (   Digit =:= (4*A + B) // C
    ->  write(Digit),
        A1 is 10*A, B1 is 10*(B - Digit*C), Left is Count - 1,
        digits(Left, K, map(A1, B1, C))
    ;   A1 is A*K, B1 is (2*A + B)*(2*K + 1), C1 is C*(2*K + 1), Next is K + 1,
        digits(Count, Next, map(A1, B1, C1))
    ).
