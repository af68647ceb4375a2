# `make` has Coq check every file of _CoqProject, and prints each theorem with its assumptions.
# It needs Coq 8.16 and the Interval library: on Debian 12, the packages coq and libcoq-interval.

JOBS = 2
MAKEFLAGS += --jobs=$(JOBS)

LOAD_PATH := -Q . Certify
SOURCES := $(shell grep '\.v$$' _CoqProject)

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(SOURCES:.v=.vo)
	@cat $(SOURCES:.v=.coqout)

# What Coq prints is kept, so that it comes in order, and again when there is nothing to compile.
%.vo: %.v
	coqc -q -noglob -w -ambiguous-paths $(LOAD_PATH) $< > $*.coqout

.coqdeps: _CoqProject $(SOURCES)
	coqdep $(LOAD_PATH) $(SOURCES) > $@

clean:
	rm -f .coqdeps $(foreach suffix,.vo .vok .vos .coqout,$(SOURCES:.v=$(suffix))) $(SOURCES:%.v=.%.aux)

ifneq ($(MAKECMDGOALS),clean)
include .coqdeps
endif
