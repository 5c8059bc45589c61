:- initialization((write(hello), nl)).
