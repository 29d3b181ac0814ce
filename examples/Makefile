FINDC ?= npx findc
DIR ?= .

.PHONY: all sources check

all: rules.sh rules.ts

rules.sh: rules.findc
	$(FINDC) -f $< -o $@

rules.ts: rules.findc
	$(FINDC) -f $< -t ts -o $@

# make DIR=src sources
sources: rules.sh
	@. ./rules.sh && sources "$(DIR)" c

# For CI: fails if a generated file is out of date.
check:
	$(FINDC) -f rules.findc -o rules.sh --check
	$(FINDC) -f rules.findc -t ts -o rules.ts --check
