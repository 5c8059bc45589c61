- name: the standard's examples of evaluation
  queries: |
    ?- A is 7 + 35, B is 0 - (3 + 11), C is 7 * 35, D is 140 // (3 + 11), E is -5 // 2, F is 7 mod -2, G is -7 div 2.
    A = 42, B = -14, C = 245, D = 10, E = -2, F = -1, G = -4
    ?- A is floor(-0.4), B is round(7.5), C is round(-0.6), D is ceiling(-0.5), E is truncate(-0.5).
    A = -1, B = 8, C = -1, D = 0, E = 0
    ?- A is 5 ** 3, B is -5.0 ** 3, C is 0.0 ** 0, D is 0 ^ 0, E is 3 ^ 3, F is (-1) ^ (-1), G is 2 ^ -1.0.
    A = 125.0, B = -125.0, C = 1.0, D = 1, E = 27, F = -1, G = 0.5
    ?- A is -16 >> 2, B is 19 << 2, C is -10 /\ 12, D is -10 \/ 12, E is \ 10, F is xor(10, 12).
    A = -4, B = 76, C = 4, D = -2, E = -11, F = 6
    ?- A is asinh(0), B is acosh(1), C is atanh(0), D is atan(0, 1), abs(cot(pi / 4) - 1) < 1.0e-15.
    A = 0.0, B = 0.0, C = 0.0, D = 0.0
    %% The float just below one half, where adding a half would round up.
    ?- X is round(0.49999999999999994), Y is integer(-2.5).
    X = 0, Y = -3

- name: evaluation errors
  program: |
    fault(Expression, Error) :- catch(_ is Expression, error(Error, _), true).
  queries: |
    ?- fault(_ + 1, A), fault(foo + 1, B), fault(7.5 mod 2, C), fault(1 / 0, D), fault(2 ^ -1, E).
    A = instantiation_error, B = type_error(evaluable,foo/0), C = type_error(integer,7.5), D = evaluation_error(zero_divisor), E = type_error(float,2)
    ?- member(_X, [sqrt(-1.0), log(0), log(-1), asin(2), acosh(0), atanh(1), cot(0), log(1, 2), 0 ^ -1, -8 ** 0.5, inf - inf]), \+ (fault(_X, _E), _E == evaluation_error(undefined)).
    false
    ?- member(_X, [exp(1000), 1.0e308 + 1.0e308, 10 ** 400, float(10 ^ 400), 10 ^ 400 * 1.0, 1.0e308 / 0.1]), \+ (fault(_X, _E), _E == evaluation_error(float_overflow)).
    false
    ?- member(_X, [2 ^ (10 ^ 12), 3 ^ (10 ^ 30), 1 << (10 ^ 12), 1 >> -(10 ^ 30)]), \+ (fault(_X, _E), _E == resource_error(memory)).
    false
    ?- _X = 1 + _X * 2, fault(_X, E).
    E = representation_error(acyclic_term)

- name: integers have no bound
  also-pl2wam: true
  program: |
    factorial(0, 1) :- !.
    factorial(N, F) :- M is N - 1, factorial(M, G), F is N * G.
  queries: |
    ?- factorial(20, X), factorial(30, Y).
    X = 2432902008176640000, Y = 265252859812191058636308480000000
    %% Across the ends of a cell and of a machine word.
    ?- A is max_integer + 1, B is A - 1, B == 1152921504606846975, C is 9223372036854775807 + 1, D is -(-9223372036854775808).
    A = 1152921504606846976, B = 1152921504606846975, C = 9223372036854775808, D = 9223372036854775808
    ?- _M is -(2 ^ 63), A is _M // -1, B is _M mod -1, C is abs(_M), D is gcd(_M, 0), E is 1 << 63.
    A = 9223372036854775808, B = 0, C = 9223372036854775808, D = 9223372036854775808, E = 9223372036854775808
    ?- _N is -(2 ^ 100), A is _N // 7, B is _N rem 7, C is _N div 7, D is _N mod 7, E is 7 mod _N.
    A = -181092942889747057356671886482, B = -2, C = -181092942889747057356671886483, D = 5, E = -1267650600228229401496703205369
    ?- _N is 2 ^ 100, A is (-_N - 1) >> 99, B is -_N >> 500, C is \ _N, D is (_N - 1) /\ -256 /\ 4095, E is msb(_N), F is popcount(_N - 1).
    A = -3, B = -1, C = -1267650600228229401496703205377, D = 3840, E = 100, F = 100
    ?- A is 1 ^ (10 ^ 30), B is (-1) ^ (10 ^ 30 + 1), C is (-1) ^ -(10 ^ 30), D is 0 << (10 ^ 30), E is gcd(6 ^ 40, 4 ^ 30).
    A = 1, B = -1, C = 1, D = 0, E = 1099511627776
    ?- A is truncate(1.0e20), B is 2 ^ 2001 / 2 ^ 2000, C is log2(2 ^ 2000), 10 ^ 400 > 1.0e308, 10 ^ 400 < inf.
    A = 100000000000000000000, B = 2.0, C = 2000.0
    ?- succ(X, 1267650600228229401496703205376), plus(1, Y, -1267650600228229401496703205376), plus(2, 3, Z).
    X = 1267650600228229401496703205375, Y = -1267650600228229401496703205377, Z = 5
    ?- between(1152921504606846975, 1152921504606846976, X).
    X = 1152921504606846975
    X = 1152921504606846976

- name: an expression may be a million deep
  too-big-to-collect: the expression is live throughout
  program: &deep |
    leftward(0, 0) :- !.
    leftward(N, E + 1) :- M is N - 1, leftward(M, E).
    rightward(0, 0) :- !.
    rightward(N, 1 - -(E)) :- M is N - 1, rightward(M, E).
  queries: |
    ?- leftward(1000000, _E), X is _E.
    X = 1000000
    ?- rightward(500000, _E), X is _E.
    X = 500000

- name: an expression may be fifty deep
  program: *deep
  queries: |
    ?- leftward(50, _L), rightward(50, _R), X is _L + _R.
    X = 100
