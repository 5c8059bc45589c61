% Text as a stream: the writers that may call back into the program, aimed at an atom or a list.

%! `format_to_atom(?Atom, +Template, +Arguments)` gives what `format/2` writes.
format_to_atom(Atom, Template, Arguments) :- format(atom(Atom), Template, Arguments).

%! `format_to_chars(?Chars, +Template, +Arguments)` gives it as characters.
format_to_chars(Chars, Template, Arguments) :- format(chars(Chars), Template, Arguments).

%! `format_to_codes(?Codes, +Template, +Arguments)` gives it as codes.
format_to_codes(Codes, Template, Arguments) :- format(codes(Codes), Template, Arguments).

%! `print_to_atom(?Atom, ?Term)` gives what `print/1` writes.
print_to_atom(Atom, Term) :- format(atom(Atom), '~p', [Term]).

%! `print_to_chars(?Chars, ?Term)` gives it as characters.
print_to_chars(Chars, Term) :- format(chars(Chars), '~p', [Term]).

%! `print_to_codes(?Codes, ?Term)` gives it as codes.
print_to_codes(Codes, Term) :- format(codes(Codes), '~p', [Term]).

%! `write_term_to_atom(?Atom, ?Term, +Options)` gives what `write_term/2` writes.
write_term_to_atom(Atom, Term, Options) :- with_output_to(atom(Atom), system:write_term(Term, Options)).

%! `write_term_to_chars(?Chars, ?Term, +Options)` gives it as characters.
write_term_to_chars(Chars, Term, Options) :- with_output_to(chars(Chars), system:write_term(Term, Options)).

%! `write_term_to_codes(?Codes, ?Term, +Options)` gives it as codes.
write_term_to_codes(Codes, Term, Options) :- with_output_to(codes(Codes), system:write_term(Term, Options)).
