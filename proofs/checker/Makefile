# Checks the theories and compiles bevel-verify, in the current folder: make -f THIS [Name.vo].
# Coq and OCaml write beside their input, so they get copies.
here := $(dir $(lastword $(MAKEFILE_LIST)))
theories := $(notdir $(wildcard $(here)*.v $(here)../coq/*.v))
driver := $(filter-out runtime.ml,$(notdir $(wildcard $(here)driver/*.ml)))

coqc := coqc -q -noglob -w -ambiguous-paths -Q . Bevel
ocamlopt := ocamlfind ocamlopt -package zarith,yojson -inline 100 -I extracted
warnings := -w +a-4-40-41-42-44-45-70 $(if $(filter 1,$(WERROR)),-warn-error +a)
GUNZIP ?= gunzip.o
# A source that was only touched, as by a checkout, is not checked again.
copy = cmp -s $< $@ || cp $< $@

.PHONY: all
.DELETE_ON_ERROR:
.SECONDARY:

all: bevel-verify $(patsubst $(here)%.v,%.vo,$(wildcard $(here)*.v))

bevel-verify: extracted/proved.cmxa $(driver) $(GUNZIP)
	$(ocamlopt) $(warnings) -linkpkg $< $$(ocamlfind ocamldep -sort $(driver)) \
	    $(GUNZIP) -cclib -lisal -o $@

extracted/proved.cmxa: Extract.vo runtime.ml
	$(ocamlopt) $(warnings) -c runtime.ml
	$(ocamlopt) -w -a -open Runtime -a runtime.cmx $$(ocamlfind ocamldep -I extracted -sort extracted/*.ml) -o $@

# Without their interface files, the extracted modules hide nothing from the optimiser.
Extract.vo: Extract.v
	@rm -rf extracted && mkdir extracted
	$(coqc) $<
	@rm extracted/*.mli

gunzip.o: $(here)driver/gunzip.c
	$(ocamlopt) -c $<

%.ml: $(here)driver/%.ml
	@$(copy)
%.v: $(here)%.v
	@$(copy)
%.v: $(here)../coq/%.v
	@$(copy)

%.vo: %.v
	$(coqc) $<

depends.mk: $(theories)
	@coqdep -Q . Bevel $^ >$@
include depends.mk
