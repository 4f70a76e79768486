# Stands in for erlang.mk, which Debian lacks: its target names, and what it needs of its surroundings.
EVAL = erl -noshell -pa $(CURDIR)/ebin -pz .erlang.mk/rebar3/_build/prod/lib/*/ebin -eval
FOLDERS = $(addprefix deps/,$(DEPS))

fetch-deps: $(FOLDERS)
fetch-rel-deps fetch-test-deps:

# It may leave a link, converts a dependency with rebar3's own modules, and writes down where Erlang's headers are.
deps/%:
	git clone -q $(word 2,$(dep_$*)) .erlang.mk/$*
	mkdir -p deps .erlang.mk/$*/c_src
	ln -s $(CURDIR)/.erlang.mk/$* $@
	$(EVAL) '{module, _} = c:l(rebar3), io:format("HEADERS = ~s/erts-~s/include~n", [code:root_dir(), erlang:system_info(version)]), halt().' >$@/c_src/Makefile.erlang.mk

define compile
mkdir -p $1/ebin && erlc -o $1/ebin $1/src/*.erl && echo '{application, $2, []}.' >$1/ebin/$2.app
endef

.PHONY: deps
deps: $(FOLDERS)
	$(foreach dep,$(DEPS),$(call compile,deps/$(dep),$(dep)) && make -f deps/$(dep)/c_src/Makefile.erlang.mk --eval 'headers: ; test -d $$(HEADERS)' &&) true

app:
	$(call compile,.,$(PROJECT))

# As relx does, it finds the application by the name of its folder.
tests: deps app
	$(EVAL) '"$(CURDIR)" = code:lib_dir($(PROJECT)), halt().'
