- name: opening and closing raise the errors of the standard
  files: {in.txt: "a.\n"}
  queries: |
    ?- open(_, read, _).
    throws error(instantiation_error,open/3)
    ?- open('in.txt', _, _).
    throws error(instantiation_error,open/3)
    ?- open('in.txt', read, _, [type(text)|_]).
    throws error(instantiation_error,open/4)
    ?- open('in.txt', read, _, [type(_)]).
    throws error(instantiation_error,open/4)
    ?- open('in.txt', 1, _).
    throws error(type_error(atom,1),open/3)
    ?- open('in.txt', read, _, a).
    throws error(type_error(list,a),open/4)
    ?- open('in.txt', read, s).
    throws error(uninstantiation_error(s),open/3)
    ?- open(f(x), read, _).
    throws error(domain_error(source_sink,f(x)),open/3)
    ?- open('in.txt', red, _).
    throws error(domain_error(io_mode,red),open/3)
    ?- open('in.txt', read, _, [type(blue)]).
    throws error(domain_error(stream_option,type(blue)),open/4)
    ?- open(missing, read, _).
    throws error(existence_error(source_sink,missing),open/3)
    ?- open('.', read, _).
    throws error(permission_error(open,source_sink,'.'),open/3)
    ?- open('in.txt', append, _, [reposition(true)]).
    throws error(permission_error(open,source_sink,reposition(true)),open/4)
    ?- catch(open('in.txt', write, _, [alias(user_input)]), error(E, _), true), file_property('in.txt', size(N)).
    E = permission_error(open,source_sink,alias(user_input)), N = 3
    ?- close(1).
    throws error(domain_error(stream_or_alias,1),close/1)
    ?- close(user_output, [hard]).
    throws error(domain_error(close_option,hard),close/2)
    ?- open('in.txt', read, _S), close(_S), open('in.txt', read, _), close(_S).
    throws error(existence_error(stream,
    ?- set_input(user_output).
    throws error(permission_error(input,stream,user_output),set_input/1)
    ?- current_output(user_output).
    throws error(domain_error(stream,user_output),current_output/1)

- name: closing a stream frees its alias and makes the standard one current
  queries: |
    ?- open(f, write, _, [alias(log)]), set_output(log), write(hidden), close(log), close(user_output), writeln(shown), \+ current_alias(_, log).
    shown
    true

- name: a stream knows its properties
  files: {in.txt: "a"}
  queries: |
    ?- open('in.txt', read, _S, [alias(in), eof_action(error)]), stream_property(_S, P), P \= position(_).
    P = file_name('in.txt')
    P = mode(read)
    P = input
    P = alias(in)
    P = type(text)
    P = reposition(true)
    P = eof_action(error)
    P = buffering(block)
    P = end_of_stream(not)
    ?- open('in.txt', read, _S), get_char(_S, _), stream_property(_S, end_of_stream(A)), get_char(_S, _), stream_property(_S, end_of_stream(B)).
    A = at, B = past
    ?- stream_property(_S, alias(user_output)), stream_property(_S, mode(M)), stream_property(_S, eof_action(A)).
    M = append, A = reset
    ?- stream_property(_, colour(_)).
    throws error(domain_error(stream_property,colour(

- name: reading past the end follows eof_action
  files: {empty: ""}
  queries: |
    ?- open(empty, read, _S, [eof_action(eof_code)]), get_char(_S, A), get_code(_S, B), read(_S, C).
    A = end_of_file, B = -1, C = end_of_file
    ?- open(empty, read, _, [eof_action(error), alias(in)]), peek_char(in, end_of_file), read(in, end_of_file), get_char(in, _).
    throws error(permission_error(input,past_end_of_stream,in),get_char/2)
    ?- open(log, write, _W), open(log, read, _R, [eof_action(reset)]), get_char(_R, A), put_char(_W, x), flush_output(_W), get_char(_R, B).
    A = end_of_file, B = x

- name: text is UTF-8, and binary streams hold bytes
  files: {in.txt: "ñ€\n", marked.txt: "\uFEFFa."}
  queries: |
    ?- open('in.txt', read, _S), peek_char(_S, A), get_char(_S, B), get_code(_S, C), character_count(_S, N), line_position(_S, P).
    A = ñ, B = ñ, C = 8364, N = 2, P = 2
    ?- open('in.txt', read, _S, [type(binary)]), get_byte(_S, A), peek_byte(_S, B).
    A = 195, B = 177
    ?- open('marked.txt', read, _S), read(_S, T).
    T = a
    ?- open(b, write, _W, [type(binary)]), put_byte(_W, 255), put_byte(_W, 97), close(_W), open(b, read, _R), catch(get_char(_R, _), error(E, _), true), get_char(_R, C).
    E = representation_error(character), C = a
    ?- get_byte(user_input, _).
    throws error(permission_error(input,text_stream,user_input),get_byte/2)
    ?- open(b, write, _, [type(binary), alias(b)]), nl(b).
    throws error(permission_error(output,binary_stream,b),nl/1)
    ?- open(b, write, _, [type(binary), alias(b)]), put_byte(b, 256).
    throws error(type_error(byte,256),put_byte/2)
    ?- get_char(1).
    throws error(type_error(in_character,1),get_char/1)
    ?- get_code(-2).
    throws error(representation_error(in_character_code),get_code/1)
    ?- put_char(ab).
    throws error(type_error(character,ab),put_char/1)
    ?- put_code(0xd800).
    throws error(representation_error(character_code),put_code/1)

- name: a stream goes back to a position
  files: {in.txt: "é.\nb.\nc.\n"}
  queries: |
    ?- open('in.txt', read, _S), read(_S, _), stream_property(_S, position(_P)), read(_S, A), read(_S, B), read(_S, C), set_stream_position(_S, _P), line_count(_S, L), read(_S, D).
    A = b, B = c, C = end_of_file, L = 0, D = b
    ?- open(f, write, _W), stream_position(_W, _P), write(_W, 'abc.'), set_stream_position(_W, _P), write(_W, x), close(_W), open(f, read, _R), read(_R, T).
    T = xbc
    ?- stream_position(user_input, _P), set_stream_position(user_input, _P).
    throws error(permission_error(reposition,stream,user_input),set_stream_position/2)
    ?- set_stream_position(user_input, start).
    throws error(domain_error(stream_position,start),set_stream_position/2)

- name: see and tell find their files again by name
  queries: |
    ?- tell(f), write('a. '), tell(user), tell(f), telling(N), write('b. '), told, append(f), write(' c'), told, see(f), read(A), seeing(M), skip(0'.), get(C), seen, seeing(U).
    N = f, A = a, M = f, C = 99, U = user

- name: a character that straddles two blocks is read whole
  program: |
    :- initialization(main).
    main :- open(f, write, W), format(W, '~100000c', [0'€]), close(W), open(f, read, R), count(R, 0, N), writeln(N).
    count(S, N, Total) :- get_char(S, C), ( C == '€' -> M is N + 1, count(S, M, Total) ; Total = N-C ).
  stdout: "100000-end_of_file\n"

- name: standard error keeps its place among standard output
  program: ":- initialization((write(a), write(user_error, b), write(c)))."
  run: wam run main.pl 2>&1
  stdout: abc

- name: a prompt shows before the program waits, and a term is answered as soon as it is complete
  program: ":- initialization((writeln(ready), read(X), writeln(got(X)), read(Y), writeln(got(Y))))."
  run: |
    rm -f to from; mkfifo to from
    wam run main.pl <to >from &
    exec 3>to 4<from
    read -r line <&4; echo "$line"
    printf 'f(\n1).\n' >&3
    read -r line <&4; echo "$line"
    exec 3>&-
    cat <&4
  stdout: "ready\ngot(f(1))\ngot(end_of_file)\n"

- name: files left open are flushed however the run ends
  program: "main :- open(f, write, S), write(S, kept), write(out)."
  run: |
    for end in true fail 'halt(4)' 'throw(x)'; do
      rm -f f; wam run main.pl -g "main, $end" 2>/dev/null || true; cat f; echo
    done
  stdout: "outkept\noutkept\noutkept\noutkept\n"

- name: a closed pipe ends the run quietly, past any catch
  program: |
    :- initialization(again).
    again :- catch(writeln(y), _, true), again.
  run: "{ wam run main.pl; echo $? >status; } | head -n 1; cat status"
  stdout: "y\n0\n"

- name: a full disk is never passed over in silence
  program: "main :- open('/dev/full', write, S), write(S, x), close(S)."
  steps:
    - run: wam run main.pl
      status: 3
      stderr: "system_error('No space left on device'),close/1"
    - run: wam run main.pl -g "open('/dev/full', write, S), write(S, x), close(S, [force(true)])"
    - run: wam run main.pl -g "open('/dev/full', write, S), write(S, x), halt"
      status: 2
      stderr: no space left on device
    - run: wam run main.pl -g 'write(x)' >/dev/full
      status: 2
      stderr: no space left on device
    - run: wam run main.pl -g 'write(x), halt(5)' >/dev/full
      status: 5
      stderr: no space left on device
    - run: wam run main.pl -g 'write(x), fail' >/dev/full
      status: 1
      stderr: no space left on device

- name: lines are read with either line end
  program: |
    main :- read_line_to_codes(user_input, Line), ( Line == end_of_file -> true ; format('<~s>', [Line]), main ).
  stdin: "one\r\n\ntw\ro"
  stdout: "<one><><tw\ro>"

- name: what is put back is read again, however much
  queries: |
    ?- open_input_atom_stream(a, _S), get_char(_S, _), get_char(_S, end_of_file), unget_char(_S, é), unget_code(_S, 0'x), get_char(_S, A), get_char(_S, B), get_char(_S, C).
    A = x, B = é, C = end_of_file
    ?- forall(between(1, 300, _), unget_char(a)), read_line_to_codes(user_input, _L), length(_L, N).
    N = 300
