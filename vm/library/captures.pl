% Text as a stream: streams on lists, and the writers that may call back into the program.

%! `open_input_chars_stream(+Chars, -Stream)` and `open_input_codes_stream(+Codes, -Stream)` open one that reads a list.
open_input_chars_stream(Chars, Stream) :- atom_chars(Atom, Chars), open_input_atom_stream(Atom, Stream).
open_input_codes_stream(Codes, Stream) :- atom_codes(Atom, Codes), open_input_atom_stream(Atom, Stream).

%! `close_input_chars_stream(+Stream)` and `close_input_codes_stream(+Stream)` close it.
close_input_chars_stream(Stream) :- close_input_atom_stream(Stream).
close_input_codes_stream(Stream) :- close_input_atom_stream(Stream).

%! `open_output_chars_stream(-Stream)` and `open_output_codes_stream(-Stream)` are `open_output_atom_stream/1`.
open_output_chars_stream(Stream) :- open_output_atom_stream(Stream).
open_output_codes_stream(Stream) :- open_output_atom_stream(Stream).

%! `close_output_chars_stream(+Stream, ?Chars)` and `close_output_codes_stream(+Stream, ?Codes)` give the text as a list.
close_output_chars_stream(Stream, Chars) :- close_output_atom_stream(Stream, Atom), atom_chars(Atom, Chars).
close_output_codes_stream(Stream, Codes) :- close_output_atom_stream(Stream, Atom), atom_codes(Atom, Codes).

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
