# The operands arrive at run time, so that each tier's own code meets the edges of its fast paths.
- name: integers pass the edges of 32, 61 and 64 bits exactly
  program: |
    add(X, Y, Z) :- Z is X + Y.
    mul(X, Y, Z) :- Z is X * Y.
    mix(X, Z) :- Z is X * 8 mod 1000003.
    tenth(X, [Q, M, R]) :- Q is X // 10, M is X mod 10, R is X rem 10.
    eighth(X, M) :- M is X mod 8.
    shift(X, N, Z) :- Z is X << N.
    parts(X, Y, [Q, M]) :- Q is X // Y, M is X mod Y.
  queries: |
    ?- add(1152921504606846975, 1, Z).
    Z = 1152921504606846976
    ?- add(-1152921504606846976, -1, Z).
    Z = -1152921504606846977
    ?- mul(4294967296, 4294967296, Z).
    Z = 18446744073709551616
    ?- mul(2147483648, 1073741824, Z).
    Z = 2305843009213693952
    ?- mix(1000003000000000001, Z).
    Z = 8
    ?- tenth(4294967295, A), tenth(4294967296, B), tenth(-7, C).
    A = [429496729,5,5], B = [429496729,6,6], C = [0,3,-7]
    ?- eighth(-3, M).
    M = 5
    ?- shift(3, 62, Z).
    Z = 13835058055282163712
    ?- parts(7, -2, A), parts(-7, 2, B).
    A = [-3,-1], B = [-3,1]
    ?- parts(1, 0, _).
    throws evaluation_error(zero_divisor)

- name: floats and integers mix within an expression without losing their kinds
  program: |
    line(A, X, B, Y) :- Y is A * X + B.
    ratio(X, Y, Z) :- Z is 1.0 / (X / Y).
    root(X, Y) :- Y is sqrt(X) + cos(X - X).
    below(X, Y) :- X * 1.0e300 < Y.
  queries: |
    ?- line(2, 3, 1, Y).
    Y = 7
    ?- line(2, 3, 0.5, Y).
    Y = 6.5
    ?- line(0, -1, -0.0, Y).
    Y = 0.0
    ?- line(94906267, 94906267, 0.0, Y), Y =:= float(94906267 * 94906267).
    Y = [..]
    ?- ratio(1, 4, Z).
    Z = 4.0
    ?- ratio(1, 0, Z).
    throws evaluation_error(zero_divisor)
    ?- root(16, Y).
    Y = 5.0
    ?- root(-1, Y).
    throws evaluation_error(undefined)
    ?- below(1.0e300, 1).
    throws evaluation_error(float_overflow)
