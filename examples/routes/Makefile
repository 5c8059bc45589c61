# A program of four modules, one of them in assembly and in a library. Run `make`, then `./routes harbour summit`.
# After a change, make translates only the files that it touches.

routes: main.wo search.wo map.wo libheap.a
	wam-ld main.wo search.wo map.wo -L . -l heap --gc-predicates --map routes.map --standalone -o $@

libheap.a: heap.wo
	$(AR) rcs $@ $^

%.wo: %.pl
	wam-cc $< -o $@ --depfile $*.d

%.wo: %.wam
	wam-as $< -o $@ --depfile $*.d

clean:
	rm -f routes routes.map libheap.a *.wo *.d

.PHONY: clean
-include $(wildcard *.d)
