# `make help` lists the targets.
VERSION := 0.1.0
PROFILE ?= quick
PREFIX ?= /usr/local
INSTALL_PACKAGES ?= yes
BUILD ?= build
CFLAGS ?= -O3 -g

# Compile on all cores. Experiments use them all by themselves, so several goals are taken in turn.
CORES := $(shell getconf _NPROCESSORS_ONLN)
ifeq ($(MAKELEVEL)$(word 2,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(CORES)
endif

.DEFAULT_GOAL := $(BUILD)/flathist
.DELETE_ON_ERROR:
.SUFFIXES:
export INSTALL_PACKAGES

# ---- Results ----

EXPERIMENTS := $(sort $(basename $(notdir $(wildcard experiments/*.lua))))
RUN_OPTIONS = --profile '$(PROFILE)' $(if $(JOBS),--jobs '$(JOBS)')

.PHONY: $(EXPERIMENTS) help clean test test-sanitized test-engine test-lua lint format install uninstall dist FORCE
$(EXPERIMENTS): $(BUILD)/flathist
	@$(BUILD)/flathist run $@ $(RUN_OPTIONS)

bench fig7 reproduce: $(BUILD)/textbook
bench fig7 reproduce: export FLATHIST_TEXTBOOK = $(abspath $(BUILD))/textbook

help:
	@echo 'make NAME [PROFILE=quick|paper] [JOBS=N]   one result, from these:'
	@echo '$(EXPERIMENTS)' | fold -s -w 76 | sed 's/^/    /'
	@echo 'make build/flathist                        the program'
	@echo 'make test | lint | format                  the tests; the linters; the formatters'
	@echo 'make install | uninstall [PREFIX=DIR] [DESTDIR=DIR]'
	@echo 'make dist | clean                          a source tarball; remove build/'
	@echo 'INSTALL_PACKAGES=no names missing packages without installing them. MPI=no builds without MPI.'
	@echo 'docs/installing.md has the variables for a compiler or libraries in other places.'

clean:
	rm -rf $(BUILD)

# ---- The program ----

# Packages come first: make starts again once this file says where the libraries are.
GOALS := $(or $(MAKECMDGOALS),all)
NEEDS := build $(if $(filter test% lint,$(GOALS)),test) $(if $(filter lint format,$(GOALS)),lint)
ifneq ($(filter-out help clean dist uninstall,$(GOALS)),)
include $(BUILD)/config.mk
endif
$(BUILD)/config.mk: $(if $(MAKE_RESTARTS),,FORCE)
	@mkdir -p $(@D)
	@STAMP='$(subst ','\'',$(VERSION) $(CFLAGS) $(SANITIZE))' sh engine/configure flags $@ $(NEEDS)

# No fused multiply-add: every instruction set must round alike.
LANGUAGE := -std=c11 -D_GNU_SOURCE -Iengine -DFH_VERSION='"$(VERSION)"' -ffp-contract=off -fno-math-errno
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
            -Wcast-qual -Wformat=2 -Wundef -Wvla
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(LIBRARY_CFLAGS) $(WARNINGS) $(CFLAGS) $(SANITIZE) -fPIC \
          -fvisibility=hidden -pthread -MMD -MP
LINK = $(CC) $(CFLAGS) $(SANITIZE) $(LDFLAGS) -pthread
# A module takes Lua's functions from the program that loads it, which must export them if its Lua is static.
AS_MODULE := $(if $(findstring darwin,$(MACHINE)),-bundle -undefined dynamic_lookup,-shared)
AS_PROGRAM := $(if $(findstring darwin,$(MACHINE)),,-Wl,-E)

ISAS := portable $(if $(findstring x86_64,$(MACHINE)),avx2 avx512)
ISA_FLAGS_avx2 := -mavx2 -mbmi -mbmi2 -mpopcnt
ISA_FLAGS_avx512 := $(ISA_FLAGS_avx2) -mavx512f -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512

SOURCES := $(wildcard engine/*/*.c)
KERNELS := $(filter %.kernel.c,$(SOURCES))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
ENGINE := $(call objects,$(filter-out $(KERNELS) engine/bind/%,$(SOURCES))) \
          $(foreach isa,$(ISAS),$(KERNELS:%.kernel.c=$(BUILD)/%.$(isa).o))
BINDINGS := $(call objects,$(filter-out %/main.c,$(filter engine/bind/%,$(SOURCES))))
MODULE := $(BUILD)/lib/flathist/engine.so

$(BUILD)/%.o: %.c $(BUILD)/config.mk
	@mkdir -p $(@D)
	@echo 'cc $<'
	@$(COMPILE) -c $< -o $@

# Runs record which source made them.
ENGINE_FILES := $(sort $(wildcard engine/*/*.[ch]))
$(BUILD)/engine/base/build.o: $(ENGINE_FILES)
$(BUILD)/engine/base/build.o: COMPILE += -DFH_BUILD="\"$$(cat $(ENGINE_FILES) | cksum | cut -d ' ' -f 1)\""

define kernel_rule
$(BUILD)/%.$(1).o: %.kernel.c $(BUILD)/config.mk
	@mkdir -p $$(@D)
	@echo 'cc $$< ($(1))'
	@$$(COMPILE) -DFH_FOR_$(1) $(ISA_FLAGS_$(1)) -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))

$(BUILD)/flathist: $(BUILD)/engine/bind/main.o $(BINDINGS) $(ENGINE)
	@echo 'link $@'
	@$(LINK) $(AS_PROGRAM) $^ $(LUA_LIBRARY) $(LIBRARIES) -o $@

# The yardstick for speed gets the flags that its user would give it.
$(BUILD)/textbook: experiments/textbook.c $(BUILD)/config.mk
	@$(LINK) -std=c11 $(LIBRARY_CFLAGS) $(WARNINGS) $(CPPFLAGS) -O3 -march=native -ffast-math $< $(LIBRARIES) -o $@

# The same engine for a plain Lua interpreter.
$(MODULE): $(BINDINGS) $(ENGINE)
	@mkdir -p $(@D)
	@$(LINK) $(AS_MODULE) $^ $(LIBRARIES) -o $@

-include $(wildcard $(BUILD)/engine/*/*.d $(BUILD)/tests/*/*.d $(BUILD)/tests/*/*/*.d)

# ---- Tests and lint ----

C_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/engine/*/test_*.c))
TEST_SUPPORT := $(call objects,$(wildcard tests/engine/*.c))
C_FILES := $(wildcard engine/*/*.[ch] experiments/*.c tests/engine/*.[ch] tests/engine/*/*.[ch])
LUA_FOLDERS := lua experiments tests
SPECS ?= tests/lua tests/cli tests/physics
STYLUA = PATH="$$PATH:$(BUILD)/node_modules/.bin" stylua

$(BUILD)/tests/%.o: LIBRARY_CFLAGS += -Itests/engine $(TEST_CFLAGS)
$(C_TESTS): %: %.o $(TEST_SUPPORT) $(ENGINE)
	@$(LINK) $^ $(LIBRARIES) $(TEST_LIBRARY) -o $@

# Both halves share the cores, so that none waits for the longest C test.
test:
	@$(MAKE) --no-print-directory --keep-going test-sanitized test-lua

test-sanitized:
	@$(MAKE) --no-print-directory test-engine BUILD=$(BUILD)/sanitized MPI=no CFLAGS='-O2 -g1' \
	    SANITIZE='-fsanitize=address,undefined -fno-sanitize-recover=all'

# The tests run side by side, and each prints in one piece.
test-engine: $(C_TESTS:%=%.run)
%.run: % FORCE
	@LSAN_OPTIONS=suppressions=tests/engine/leaks.txt:print_suppressions=0 $< > $<.log 2>&1; \
	    status=$$?; cat $<.log; exit $$status

test-lua: $(patsubst %,$(BUILD)/%.run,$(shell find $(SPECS) -name '*_spec.lua' | sort -r))
$(BUILD)/%.lua.run: %.lua $(BUILD)/flathist $(MODULE) FORCE
	@mkdir -p $(@D)
	@FLATHIST='$(abspath $(BUILD))/flathist' LUA_CPATH='$(abspath $(BUILD))/lib/?.so;'"$${LUA_CPATH:-;}" \
	    LUA_PATH='$(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;$(CURDIR)/?.lua;'"$${LUA_PATH:-;}" \
	    sh engine/configure lua tests/run.lua --output=TAP $< > $@.log 2>&1; \
	    status=$$?; echo '# $<' | cat - $@.log; exit $$status

lint:
	clang-format --dry-run --Werror $(C_FILES)
	$(STYLUA) --check $(LUA_FOLDERS)
	luacheck --quiet $(LUA_FOLDERS)
	@$(MAKE) --no-print-directory -s BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' \
	    $(BUILD)/strict/flathist $(BUILD)/strict/textbook > /dev/null
	@echo 'clang-tidy'; printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(CORES) -I {} \
	    clang-tidy --quiet {} -- $(LANGUAGE) -fno-caret-diagnostics -Itests/engine $(LIBRARY_CFLAGS) $(TEST_CFLAGS)

format:
	clang-format -i $(C_FILES)
	$(STYLUA) $(LUA_FOLDERS)

# ---- Installing ----

ROOT = $(DESTDIR)$(PREFIX)

install: $(BUILD)/flathist $(MODULE)
	rm -rf '$(ROOT)/share/flathist'
	mkdir -p '$(ROOT)/bin' '$(ROOT)/share/flathist' '$(ROOT)/share/man/man1' '$(ROOT)/lib/flathist'
	install -m 755 $(BUILD)/flathist '$(ROOT)/bin/flathist'
	install -m 755 $(MODULE) '$(ROOT)/lib/flathist/engine.so'
	tar -cf - lua experiments docs $(wildcard results/reference) | tar -xof - -C '$(ROOT)/share/flathist'
	$(BUILD)/flathist manual > '$(ROOT)/share/man/man1/flathist.1'
	chmod -R a+rX '$(ROOT)/share/flathist' '$(ROOT)/share/man/man1/flathist.1'

uninstall:
	rm -rf '$(ROOT)/bin/flathist' '$(ROOT)/share/flathist' '$(ROOT)/lib/flathist' \
	    '$(ROOT)/share/man/man1/flathist.1'

SHIPPED := Makefile README.md PAPER_MAP.md docs engine experiments lua tests .ci .clang-format .clang-tidy \
           .gitignore .luacheckrc .stylua.toml results/README.md plots/README.md \
           $(wildcard results/REPORT.md results/reference plots/reference)

dist:
	rm -rf $(BUILD)/dist && mkdir -p $(BUILD)/dist/flathist-$(VERSION)
	tar -cf - $(SHIPPED) | tar -xf - -C $(BUILD)/dist/flathist-$(VERSION)
	tar -czf flathist-$(VERSION).tar.gz -C $(BUILD)/dist flathist-$(VERSION)
