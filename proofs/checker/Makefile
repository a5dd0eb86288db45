# Checks the theories and compiles bevel-verify, in the current folder: make -f THIS [Name.vo].
# Coq writes beside its input, so it gets copies.
here := $(dir $(lastword $(MAKEFILE_LIST)))
theories := $(notdir $(wildcard $(here)*.v $(here)../coq/*.v))

.DELETE_ON_ERROR:
.SECONDARY:

%.v: $(here)%.v
	@cp $< $@
%.v: $(here)../coq/%.v
	@cp $< $@

%.vo: %.v
	coqc -q -noglob -w -ambiguous-paths -Q . Bevel $<

depends.mk: $(theories)
	@coqdep -Q . Bevel $^ >$@
include depends.mk
