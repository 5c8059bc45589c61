% Writing terms: what calls back into the program.

%! `print(?Term)` writes a term, offering each part to `portray/1` first.
print(Term) :- write(Term).
